import { SECOND } from "@/lib/platform/clock";
import type { Config } from "@/lib/platform/config/config";
import { SetupError } from "@/lib/platform/config/setup-error";
import type { Context } from "@/lib/platform/context";
import { plural } from "@/lib/platform/text/format";
import { waitingAloud } from "@/server/database/connect";
import type { OpenPlatform } from "@/server/open-platform";
import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import pg from "pg";
import { keyIdsInUse } from "./source";

// Each running instance reports the key that it seals with, through its pool, every two seconds. A rotation asks them
// all to read their keys again, and goes on only when they agree. No connection is held, so none can be dropped unseen.

const BEAT_MS = 2 * SECOND;
/** Long enough for two beats that each wait out the time-out of a dead connection. */
const ALIVE = `"seenAt" > now() - interval '35 seconds'`;

/** Gives the function that stops it. */
export async function startHeartbeat({
  config,
  pool,
  keyring,
  log,
  outage,
}: OpenPlatform): Promise<() => Promise<void>> {
  const id = randomUUID();
  const stopping = new AbortController();

  // The key is recorded at each beat. If this instance was away for a rotation, that marks its old key as in use again.
  async function report(answering: boolean): Promise<boolean> {
    const { rows } = await pool.query<{ reloadAsked: boolean }>(
      `WITH recorded AS (INSERT INTO "EncryptionKey" (id) VALUES ($2) ON CONFLICT DO NOTHING)
       INSERT INTO "Instance" AS i (id, "keyId", "seenAt", settings) VALUES ($1, $2, now(), $4)
       ON CONFLICT (id) DO UPDATE SET "keyId" = $2, "seenAt" = now(), "reloadAsked" = i."reloadAsked" AND NOT $3
       RETURNING "reloadAsked"`,
      [id, keyring.ids[0], answering, publicSettings(config)],
    );
    return Boolean(rows[0]?.reloadAsked);
  }

  async function beat(): Promise<void> {
    if (!(await report(false))) return;
    try {
      keyring.reload();
    } catch (err) {
      log.error({ err }, "could not read the encryption keys again");
    }
    await report(true);
  }

  async function keepBeating(): Promise<void> {
    while (await sleep(BEAT_MS, true, stopping).catch(() => false)) {
      const beating = beat();
      await Promise.allSettled([beating, outage.observe(beating)]);
    }
  }

  await beat();
  const beating = keepBeating();
  return async () => {
    stopping.abort();
    await beating;
    await pool.query('DELETE FROM "Instance" WHERE id = $1', [id]).catch(() => undefined);
  };
}

/** Waits until no instance, and no transaction that began earlier, can still seal with an old key. `lockHolder` is the rotation's own. */
export async function switchInstancesTo(pool: pg.Pool, keyId: string, lockHolder: number): Promise<void> {
  const count = async (from: string, ...values: unknown[]): Promise<number> =>
    (await pool.query(`SELECT 1 FROM ${from}`, values)).rowCount ?? 0;

  async function answers(): Promise<void> {
    while (await count(`"Instance" WHERE ${ALIVE} AND "reloadAsked"`)) await sleep(200);
  }

  await pool.query('UPDATE "Instance" SET "reloadAsked" = true');
  await waitingAloud("an instance that does not answer. After 35 seconds it counts as stopped", answers());
  const behind = await count(`"Instance" WHERE ${ALIVE} AND "keyId" <> $1`, keyId);
  if (behind > 0) {
    throw new SetupError(
      `Nothing was re-encrypted, because the key ${keyId} is not yet first in ${plural(behind, "running instance")}.\nGive it to every instance (see docs/keys.md), then run this again.`,
    );
  }

  const { rows } = await pool.query<{ now: string }>("SELECT now()::text");
  const earlier = `pg_stat_activity WHERE datname = current_database() AND backend_type = 'client backend' AND pid <> $1 AND xact_start < $2::timestamptz`;
  for (let tries = 0; tries < 50 && (await count(earlier, lockHolder, rows[0]?.now)); tries++) await sleep(200);
}

/** What a command prints and mails depends on these, and it may be run from a shell that lacks them. */
export function publicSettings({ APP_URL, APP_NAME, HOST, PORT, TRUSTED_PROXIES }: Config): Record<string, string> {
  return { APP_URL, APP_NAME, HOST, PORT: String(PORT), TRUSTED_PROXIES: TRUSTED_PROXIES.join() };
}

/** Of each server that is running. */
export async function runningSettings(pool: pg.Pool): Promise<Record<string, string>[]> {
  const { rows } = await pool.query(
    `SELECT settings FROM "Instance" WHERE ${ALIVE} AND settings IS NOT NULL ORDER BY id`,
  );
  return rows.map(({ settings }) => settings);
}

export async function sweepInstances(ctx: Context): Promise<void> {
  await ctx.db.$executeRaw`DELETE FROM "Instance" WHERE "seenAt" < now() - interval '30 days'`;
}

/** Why this instance can't serve, if it can't. */
export async function unreadiness({ pool, keyring, outage }: OpenPlatform): Promise<string | undefined> {
  const found = await outage.check();
  if (found) return found;
  const inUse = await keyIdsInUse(pool).catch(() => undefined);
  if (!inUse) return "database unreachable";
  return keyring.lacks(inUse).length > 0 ? "encryption key missing" : undefined;
}
