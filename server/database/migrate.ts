import { SetupError } from "@/lib/platform/config/setup-error";
import { clientOptions, type Database, jobSchemaOf } from "@/lib/platform/database/address";
import { Logger, runMigrations } from "graphile-worker";
import { createHash, randomUUID } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import pg from "pg";
import { APP_ROOT } from "../app-root";
import { connect, waitingAloud } from "./connect";

export const MIGRATIONS_DIR = path.join(APP_ROOT, "prisma", "migrations");

/** Any number would do, so long as every instance uses the same. */
const MIGRATION_LOCK = 5_411_790;

// Prisma's own table and checksums, so that its `migrate status` and `migrate deploy` agree with us.
const HISTORY_TABLE = `CREATE TABLE IF NOT EXISTS _prisma_migrations (
  id varchar(36) PRIMARY KEY, checksum varchar(64) NOT NULL, finished_at timestamptz,
  migration_name varchar(255) NOT NULL, logs text, rolled_back_at timestamptz,
  started_at timestamptz NOT NULL DEFAULT now(), applied_steps_count integer NOT NULL DEFAULT 0)`;

interface Migration {
  name: string;
  sql: string;
  checksum: string;
}

/**
 * Applies what is missing, each migration whole or not at all, and names what it applied.
 * Without `upgrade` it only sets up an empty database: an older server may still be running on another.
 */
export async function migrate(
  database: Database,
  folder: string = MIGRATIONS_DIR,
  upgrade: boolean = true,
): Promise<string[]> {
  const client = await connect(database);
  const applied: string[] = [];
  try {
    if (
      !upgrade &&
      (await missingMigrations(client, folder)).length > 0 &&
      (await appliedMigrations(client)).length > 0
    )
      throw new SetupError(
        "The database is from an older version. Back it up, then start this version once to upgrade it.",
      );
    while ((await missingMigrations(client, folder)).length > 0) {
      await beginChangingSchema(client, database);
      // Another instance may have gone ahead while this one waited for the lock.
      const [next] = await missingMigrations(client, folder);
      if (next)
        await waitingAloud(
          `migration ${next.name}, which may be large or held up by another session`,
          applyMigration(client, next),
        );
      await client.query("COMMIT");
      if (next) applied.push(next.name);
    }
    await prepareJobSchema(client, database);
  } finally {
    await client.end();
  }
  await migrateJobQueue(database);
  return applied;
}

/** Begins a transaction that holds the schema's lock. The lock ends with it, so that a pooler cannot leak it. */
export async function beginChangingSchema(client: pg.Client, { schema }: Database): Promise<void> {
  await client.query("BEGIN");
  const { rows } = await client.query<{ pid: number }>(
    "SELECT pid FROM pg_locks WHERE locktype = 'advisory' AND objid = $1 AND granted AND pid <> pg_backend_pid()",
    [MIGRATION_LOCK],
  );
  const holder = rows[0] ? ` If none is, free the lock with: SELECT pg_terminate_backend(${rows[0].pid})` : "";
  await waitingAloud(
    `another instance that is migrating.${holder}`,
    client.query("SELECT pg_advisory_xact_lock($1)", [MIGRATION_LOCK]),
  );
  await createSchema(client, schema);
}

/** Not with IF NOT EXISTS, which needs the right to create one even if it does. */
export async function createSchema(client: pg.Client, schema: string): Promise<void> {
  if ((await client.query("SELECT 1 FROM pg_namespace WHERE nspname = $1", [schema])).rowCount) return;
  await client.query(`CREATE SCHEMA ${pg.escapeIdentifier(schema)}`).catch((error: Error) => {
    throw new SetupError(`The schema ${schema} can't be made: ${error.message}.\n${RIGHTS}`);
  });
}

export const RIGHTS =
  "Make Sallyport's role the owner of the database, or give it a schema of its own and name that in DATABASE_URL with ?schema=";

/** graphile-worker makes its own schema unless it finds this table, and asks for more rights to do so than we need. */
async function prepareJobSchema(client: pg.Client, database: Database): Promise<void> {
  const table = `${pg.escapeIdentifier(jobSchemaOf(database))}.migrations`;
  if ((await client.query("SELECT 1 WHERE to_regclass($1) IS NOT NULL", [table])).rowCount) return;
  await beginChangingSchema(client, database);
  await createSchema(client, jobSchemaOf(database));
  await client.query(
    `CREATE TABLE IF NOT EXISTS ${table} (id int PRIMARY KEY, ts timestamptz NOT NULL DEFAULT now(), breaking boolean NOT NULL DEFAULT false); COMMIT`,
  );
}

/** It settles a race between instances by itself. */
async function migrateJobQueue(database: Database): Promise<void> {
  const pgPool = new pg.Pool({ ...clientOptions(database), max: 1 });
  const ignore = (): undefined => undefined;
  pgPool.on("error", ignore).on("connect", (client) => client.on("error", ignore));
  const options = { pgPool, schema: jobSchemaOf(database), logger: new Logger(() => ignore) };
  await waitingAloud("the job queue's migrations", runMigrations(options)).finally(() => pgPool.end());
}

export function readMigrations(folder: string = MIGRATIONS_DIR): Migration[] {
  const names = readdirSync(folder, { withFileTypes: true }).flatMap((entry) =>
    entry.isDirectory() ? entry.name : [],
  );
  return names.sort().map((name) => {
    const sql = readFileSync(path.join(folder, name, "migration.sql"), "utf8");
    return { name, sql, checksum: createHash("sha256").update(sql).digest("hex") };
  });
}

export async function appliedMigrations(client: pg.Client): Promise<Omit<Migration, "sql">[]> {
  // Only in our own schema: another Prisma application's history may be further along the search path.
  const own = "SELECT 1 FROM pg_tables WHERE schemaname = current_schema() AND tablename = '_prisma_migrations'";
  if (!(await client.query(own)).rowCount) return [];
  const history =
    "SELECT migration_name AS name, checksum FROM _prisma_migrations WHERE finished_at IS NOT NULL ORDER BY 1";
  return (await client.query<Omit<Migration, "sql">>(history)).rows;
}

export async function missingMigrations(client: pg.Client, folder?: string): Promise<Migration[]> {
  const [migrations, rows] = [readMigrations(folder), await appliedMigrations(client)];
  for (const { name, checksum } of rows) {
    const known = migrations.find((migration) => migration.name === name);
    if (!known)
      throw new SetupError(
        `The database has migration ${name}, from a newer version. Run that version. If it is another application's, give Sallyport a schema of its own with ?schema=`,
      );
    if (known.checksum !== checksum) {
      throw new SetupError(`Migration ${name} was edited after it was applied. Restore it, and write a new one.`);
    }
  }
  return migrations.filter(({ name }) => !rows.some((row) => row.name === name));
}

/** The caller has begun a transaction. */
export async function applyMigration(client: pg.Client, { name, sql, checksum }: Migration): Promise<void> {
  await client.query(`${HISTORY_TABLE};\n${sql}`).catch(({ message, code }: NodeJS.ErrnoException) => {
    throw new SetupError(
      `Migration ${name} failed and changed nothing: ${message}${code === "42501" ? `.\n${RIGHTS}` : ""}`,
    );
  });
  await client.query(
    "INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at, applied_steps_count) VALUES ($1, $2, $3, now(), 1)",
    [randomUUID(), checksum, name],
  );
}
