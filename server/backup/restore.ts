import { SetupError } from "@/lib/platform/config/setup-error";
import type { Database } from "@/lib/platform/database/address";
import { connect } from "@/server/database/connect";
import { createReadStream } from "node:fs";
import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import pg from "pg";
import { applyMigration, beginChangingSchema, readMigrations } from "../database/migrate";
import { END, header, TABLES, type BackupHeader } from "./format";

const OPENING = '{"sallyportBackup"';
const LONGEST_HEADER = 2 ** 20;

/** Reads no further than it must, so that a wrong file of any size is refused on its first bytes. */
export async function readBackupHeader(file: string): Promise<BackupHeader> {
  let text = "";
  for await (const chunk of textOf(file)) {
    text += chunk;
    if (text.includes("\n") || text.length > LONGEST_HEADER || !OPENING.startsWith(text.slice(0, OPENING.length)))
      break;
  }
  const line = text.startsWith(OPENING) ? /^.*\}(?=\n)/.exec(text)?.[0] : undefined;
  if (!line) throw new SetupError(`${file} is not a Sallyport backup.`);
  const { data } = header.safeParse(
    await Promise.resolve(line)
      .then(JSON.parse)
      .catch(() => undefined),
  );
  const known = readMigrations().map(({ name }) => name);
  if (data?.migrations.every((name) => known.includes(name))) return data;
  throw new SetupError("This backup was made by a newer version of Sallyport. Restore it with that version.");
}

/** Into an empty database only, and in one transaction: a backup that turns out damaged leaves nothing behind. */
export async function loadBackup(database: Database, file: string, { migrations }: BackupHeader): Promise<void> {
  const client = await connect(database);
  try {
    await beginChangingSchema(client, database);
    if ((await client.query(TABLES)).rowCount) {
      throw new SetupError(
        "This database is not empty, and a restore never overwrites.\nPoint DATA_DIR at a new folder, or DATABASE_URL at a new database or schema.",
      );
    }

    for (const migration of readMigrations().filter(({ name }) => migrations.includes(name)))
      await applyMigration(client, migration);
    await withoutForeignKeys(client, () => loadRows(client, file));
    await catchUpSequences(client);
    await client.query("COMMIT");
    for (const { name } of (await client.query<{ name: string }>(TABLES)).rows)
      await client.query(`ANALYZE ${pg.escapeIdentifier(name)}`);
  } finally {
    await client.end();
  }
}

async function loadRows(client: pg.Client, file: string): Promise<void> {
  let table = "";
  let ended = false;
  const rows: string[] = [];
  const flush = async (): Promise<unknown> =>
    rows.length > 0 &&
    client.query(
      `INSERT INTO ${table} OVERRIDING SYSTEM VALUE SELECT * FROM jsonb_populate_recordset(NULL::${table}, $1)`,
      [`[${rows.splice(0).join()}]`],
    );

  for await (const line of linesOf(file)) {
    if (line.startsWith("#") || rows.length >= 2000) await flush();
    ended = line === END;
    if (line.startsWith('#"')) {
      table = pg.escapeIdentifier(JSON.parse(line.slice(1)));
      // A migration may have put rows there, which the backup has too.
      await client.query(`DELETE FROM ${table}`);
    } else if (table && !ended) rows.push(line);
  }
  if (!ended) throw new SetupError(`${file} is cut short. Nothing was restored.`);
}

/** So that tables can be loaded in any order. Adding the keys back checks every row. */
async function withoutForeignKeys(client: pg.Client, work: () => Promise<void>): Promise<void> {
  const { rows } = await client.query<{ drop: string; add: string }>(`
    SELECT format('ALTER TABLE %s DROP CONSTRAINT %I', conrelid::regclass, conname) AS drop,
      format('ALTER TABLE %s ADD CONSTRAINT %I %s', conrelid::regclass, conname, pg_get_constraintdef(oid)) AS add
    FROM pg_constraint WHERE contype = 'f' AND connamespace = quote_ident(current_schema())::regnamespace`);
  for (const { drop } of rows) await client.query(drop);
  await work();
  for (const { add } of rows) await client.query(add);
}

async function catchUpSequences(client: pg.Client): Promise<void> {
  const { rows } = await client.query<{ sql: string }>(`
    SELECT format('SELECT setval(%L, max(%I)) FROM %I', sequence, column_name, table_name) AS sql
    FROM information_schema.columns, pg_get_serial_sequence(format('%I.%I', table_schema, table_name), column_name) sequence
    WHERE table_schema = current_schema() AND sequence IS NOT NULL`);
  for (const { sql } of rows) await client.query(sql);
}

/** Splits at line feeds alone. readline would also split at the Unicode separators that a name can hold. */
async function* linesOf(file: string): AsyncGenerator<string> {
  let rest = "";
  for await (const chunk of textOf(file)) {
    // Only the new piece is searched, or one long line would be searched again for each.
    const [first = "", ...others] = chunk.split("\n");
    const lines = [rest + first, ...others];
    rest = lines.pop() ?? "";
    yield* lines;
  }
}

async function* textOf(file: string): AsyncGenerator<string> {
  try {
    yield* pipeline(createReadStream(file), createGunzip(), () => undefined).setEncoding("utf8");
  } catch (error) {
    const { code = "", message } = error as NodeJS.ErrnoException;
    throw new SetupError(
      code.startsWith("Z_")
        ? `${file} is damaged, or is not a Sallyport backup. Nothing was restored.`
        : `Cannot read the backup: ${message}`,
    );
  }
}
