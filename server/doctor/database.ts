import { authenticatorOwner } from "@/lib/factors/totp/authenticators";
import { SECOND } from "@/lib/platform/clock";
import type { Config } from "@/lib/platform/config/config";
import { commandLine } from "@/lib/platform/config/how-to-run";
import { jobSchemaOf } from "@/lib/platform/database/address";
import type { Authenticator } from "@/lib/platform/generated/client";
import { createKeyring } from "@/lib/platform/keys/keyring";
import { formatDuration, plural } from "@/lib/platform/text/format";
import { RIGHTS, appliedMigrations, createSchema, missingMigrations } from "@/server/database/migrate";
import type { Survey } from "@/server/database/survey";
import { keyIdsInUse, keysAreGenerated, readKeys, requireKeys } from "@/server/keys/source";
import pg from "pg";
import { type Finding, failed, ok, warning } from "./finding";

/** Makes a table where ours go, and takes it back. */
export async function checkDatabase(config: Config, client: pg.Client, database: Survey): Promise<Finding> {
  const { version, schema, pooled, poolSize, warnings } = database;
  const found = `${config.DATABASE_URL ? "External" : "Embedded"} PostgreSQL ${version}${pooled ? ", behind a pooler" : ""}`;
  await client.query("BEGIN");
  try {
    for (const needed of new Set([schema, jobSchemaOf(database)])) await createSchema(client, needed);
    await client.query(`CREATE TABLE ${pg.escapeIdentifier(schema)}.sallyport_doctor ()`);
  } catch (error) {
    const { message, code } = error as NodeJS.ErrnoException;
    if (!code) throw error;
    return failed(
      `${found} can't be written to: ${message}. ${code === "25006" ? "Use the primary's address, not a replica's." : code === "53100" ? "Its disk is full." : RIGHTS}`,
    );
  } finally {
    await client.query("ROLLBACK");
  }
  const detail = `${found}. It lets us make tables in the schema ${schema}. Each instance uses up to ${poolSize} connections.`;
  return warnings.length > 0 ? warning([detail, ...warnings].join(" ")) : ok(detail);
}

export async function checkMigrations(client: pg.Client): Promise<Finding> {
  const { length } = await missingMigrations(client);
  return length === 0
    ? ok("All are applied.")
    : warning(`The next start applies ${plural(length, "migration")}. Take a backup first.`);
}

/** Decrypts one stored authenticator key, if there is one. */
export async function checkKeys(config: Config, client: pg.Client): Promise<Finding> {
  const inUse = (await appliedMigrations(client)).length > 0 ? await keyIdsInUse(client) : [];
  const keys = readKeys(config);
  requireKeys(config, keys, inUse, "database");
  if (inUse.length === 0) return ok("None is in use yet.");
  const [sample] = (await client.query<Authenticator>('SELECT * FROM "Authenticator" LIMIT 1')).rows;
  try {
    if (sample) createKeyring(keys).open(sample.sealedKey, authenticatorOwner(sample));
  } catch (error) {
    return failed(
      `A stored authenticator key does not decrypt: ${(error as Error).message} Add the key that it was stored with, or restore a backup.`,
    );
  }
  if (inUse.length > 1)
    return warning(`${inUse.length} keys are in use. Finish the change with: ${commandLine("keys rotate")}`);
  if (config.DATABASE_URL && (keysAreGenerated(config) || !config.AUTH_SECRET))
    return warning(
      "Secrets are generated in this data folder. For several instances, give each the same AUTH_SECRET and ENCRYPTION_KEYS.",
    );
  return ok(`The key ${inUse.join()} is at hand${sample ? ", and decrypts a stored value" : ""}.`);
}

export async function checkClock(client: pg.Client): Promise<Finding> {
  const askedAt = Date.now();
  const { rows } = await client.query<{ now: Date }>("SELECT clock_timestamp() AS now");
  const gap = Math.abs((askedAt + Date.now()) / 2 - Number(rows[0]?.now));
  if (gap < 2 * SECOND)
    return ok("This server and the database agree. If they share a machine, that says nothing about the true time.");
  return (gap < 15 * SECOND ? warning : failed)(
    `This server and the database are ${formatDuration(gap)} apart. Codes depend on the time: run NTP on both.`,
  );
}

export async function checkMailQueue(client: pg.Client): Promise<Finding> {
  if ((await appliedMigrations(client)).length === 0) return ok("None has been sent yet.");
  const { rows } = await client.query<{ count: number; reason: string | null }>(
    'SELECT count(*)::int, max("lastError") AS reason FROM "QueuedMail" WHERE failures > 0 AND NOT rejected',
  );
  const [{ count = 0, reason = "" } = {}] = rows;
  return count === 0
    ? ok("No waiting mail has failed.")
    : warning(
        `Waiting after a failure: ${plural(count, "mail")} (${reason}). Once that is mended, run: ${commandLine("mail retry")}`,
      );
}
