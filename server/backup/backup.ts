import { SetupError } from "@/lib/platform/config/setup-error";
import { jobSchemaOf, type Database } from "@/lib/platform/database/address";
import { connect } from "@/server/database/connect";
import { keyIdsInUse } from "@/server/keys/source";
import { writePrivateFile } from "@/server/private-file";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import pg from "pg";
import { appliedMigrations } from "../database/migrate";
import { END, JOB_TABLES, LEFT_OUT, TABLES, type BackupHeader } from "./format";

/** Reads one snapshot, so it is consistent while the server writes. A file appears only when it is whole. */
export async function writeBackup(database: Database, file: string): Promise<BackupHeader> {
  const client = await connect(database);
  try {
    await client.query("BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY");
    const migrations = (await appliedMigrations(client)).map(({ name }) => name);
    if (migrations.length === 0) throw new SetupError("This database holds no Sallyport data. Check DATABASE_URL.");
    const header: BackupHeader = {
      sallyportBackup: 1,
      createdAt: new Date().toISOString(),
      migrations,
      keyIds: await keyIdsInUse(client),
    };
    await writePrivateFile(file, (stream) =>
      pipeline(lines(client, header, jobSchemaOf(database) === database.schema), createGzip(), stream),
    );
    return header;
  } finally {
    await client.end();
  }
}

async function* lines(client: pg.Client, header: BackupHeader, sharesWithJobs: boolean): AsyncGenerator<string> {
  yield `${JSON.stringify(header)}\n`;
  for (const { name } of (await client.query<{ name: string }>(TABLES)).rows.filter(
    (table) => !LEFT_OUT.includes(table.name) && !(sharesWithJobs && JOB_TABLES.test(table.name)),
  )) {
    yield `#${JSON.stringify(name)}\n`;
    await client.query(
      `DECLARE reading CURSOR FOR SELECT to_jsonb(t.*)::text AS line FROM ${pg.escapeIdentifier(name)} t`,
    );
    for (;;) {
      const { rows } = await client.query<{ line: string }>("FETCH 2000 FROM reading");
      if (rows.length === 0) break;
      yield rows.map(({ line }) => `${line}\n`).join("");
    }
    await client.query("CLOSE reading");
  }
  yield `${END}\n`;
}
