// Each running instance holds one connection, named after the key that it seals with. A rotation asks them to read
// their keys again, and goes on only when all of the names agree.
import { SECOND } from "@/lib/platform/clock";
import { SetupError } from "@/lib/platform/config/setup-error";
import { plural } from "@/lib/platform/text/format";
import { setTimeout as sleep } from "node:timers/promises";
import type pg from "pg";
import { connect } from "../database/migrate";
import type { OpenPlatform } from "../open-platform";
import { recordSealingKey } from "./open-keyring";

const CHANNEL = "sallyport_keys";
const NAME = "sallyport sealing with ";

/** Gives the function that stops following. */
export async function followKeyChanges({
  databaseUrl,
  keyring,
  prisma,
  log,
}: OpenPlatform): Promise<() => Promise<void>> {
  let client: pg.Client;
  let stopped = false;

  const report = (): Promise<unknown> =>
    client.query("SELECT set_config('application_name', $1, false)", [NAME + keyring.ids[0]]);
  async function reload(): Promise<void> {
    try {
      keyring.reload();
      await recordSealingKey(prisma, keyring);
      await report();
    } catch (err) {
      log.error({ err }, "could not read the encryption keys again");
    }
  }
  async function follow(): Promise<void> {
    client = (await connect(databaseUrl)).on("notification", reload);
    await client.query(`LISTEN ${CHANNEL}`);
    await report();
    client.once("end", () => void followAgain());
  }
  async function followAgain(): Promise<void> {
    await sleep(SECOND, undefined, { ref: false });
    // A rotation may have run while the connection was down.
    if (!stopped) await follow().then(reload, followAgain);
  }

  await follow();
  return () => {
    stopped = true;
    return client.end();
  };
}

/** Waits until no instance, and no transaction that began earlier, can still seal with an old key. */
export async function switchInstancesTo(pool: pg.Pool, keyId: string): Promise<void> {
  const count = async (condition: string, values: unknown[]): Promise<number> =>
    (await pool.query(`SELECT 1 FROM pg_stat_activity WHERE datname = current_database() AND ${condition}`, values))
      .rowCount ?? 0;
  const waitForNone = async (condition: string, values: unknown[]): Promise<number> => {
    for (let tries = 0; tries < 50 && (await count(condition, values)) > 0; tries++) await sleep(200);
    return count(condition, values);
  };

  await pool.query(`NOTIFY ${CHANNEL}`);
  const behind = await waitForNone("starts_with(application_name, $1) AND application_name <> $2", [
    NAME,
    NAME + keyId,
  ]);
  if (behind > 0) {
    throw new SetupError(
      `Nothing was re-encrypted, because the key ${keyId} is not yet first in ${plural(behind, "running instance")}.\nGive it to every instance (see docs/keys.md), then run this again.`,
    );
  }
  const { rows } = await pool.query<{ now: string }>("SELECT now()::text");
  await waitForNone("backend_type = 'client backend' AND xact_start < $1::timestamptz", [rows[0]?.now]);
}
