import { SetupError } from "@/lib/platform/config/setup-error";
import { Logger, runMigrations } from "graphile-worker";
import { createHash, randomUUID } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import pg from "pg";
import { APP_ROOT } from "../app-root";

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
  url: string,
  folder: string = MIGRATIONS_DIR,
  upgrade: boolean = true,
): Promise<string[]> {
  const client = await connect(url);
  try {
    await lockSchema(client);
    const missing = await missingMigrations(client, folder);
    if (!upgrade && missing.length > 0 && (await appliedMigrations(client)).length > 0)
      throw new SetupError(
        "The database is from an older version. Back it up, then start this version once to upgrade it.",
      );
    for (const migration of missing) {
      await client.query("BEGIN");
      await applyMigration(client, migration);
      await client.query("COMMIT");
    }
    await runMigrations({ connectionString: url, logger: new Logger(() => () => undefined) });
    return missing.map(({ name }) => name);
  } finally {
    await client.end();
  }
}

/** Held until the connection ends. */
export async function lockSchema(client: pg.Client): Promise<void> {
  await client.query("SELECT pg_advisory_lock($1)", [MIGRATION_LOCK]);
}

export async function connect(url: string): Promise<pg.Client> {
  const client = new pg.Client({ connectionString: url, connectionTimeoutMillis: 10_000 });
  // A lost connection also fails the query in hand.
  client.on("error", () => undefined);
  await client.connect().catch((error: NodeJS.ErrnoException) => {
    throw new SetupError(
      `Cannot use the database at ${new URL(url).host}: ${error.message || error.code}.\nCheck DATABASE_URL, and that the server runs and the database exists.`,
    );
  });
  return client;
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
  if (!(await client.query("SELECT 1 WHERE to_regclass('_prisma_migrations') IS NOT NULL")).rowCount) return [];
  const history =
    "SELECT migration_name AS name, checksum FROM _prisma_migrations WHERE finished_at IS NOT NULL ORDER BY 1";
  return (await client.query<Omit<Migration, "sql">>(history)).rows;
}

export async function missingMigrations(client: pg.Client, folder?: string): Promise<Migration[]> {
  const [migrations, rows] = [readMigrations(folder), await appliedMigrations(client)];
  for (const { name, checksum } of rows) {
    const known = migrations.find((migration) => migration.name === name);
    if (!known) throw new SetupError(`The database has migration ${name}, from a newer version. Run that version.`);
    if (known.checksum !== checksum) {
      throw new SetupError(`Migration ${name} was edited after it was applied. Restore it, and write a new one.`);
    }
  }
  return migrations.filter(({ name }) => !rows.some((row) => row.name === name));
}

/** The caller has begun a transaction. */
export async function applyMigration(client: pg.Client, { name, sql, checksum }: Migration): Promise<void> {
  await client.query(HISTORY_TABLE);
  await client.query(sql).catch((error: Error) => {
    throw new SetupError(`Migration ${name} failed and changed nothing: ${error.message}`);
  });
  await client.query(
    "INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at, applied_steps_count) VALUES ($1, $2, $3, now(), 1)",
    [randomUUID(), checksum, name],
  );
}
