import { recordEvent } from "@/lib/platform/audit/events";
import { SetupError } from "@/lib/platform/config/setup-error";
import { type Context, transaction } from "@/lib/platform/context";
import { type Keyring, KEY_ID, newKey } from "@/lib/platform/keys/keyring";
import type pg from "pg";
import { replaceSecret } from "../secrets";
import { switchInstancesTo } from "./instances";
import { type ReloadableKeyring, recordSealingKey } from "./open-keyring";
import { type SealedColumn, sealedColumns } from "./sealed-columns";
import { keysAreGenerated, readKeys } from "./source";

export interface Rotation {
  keyId: string;
  reencrypted: number;
  /** Keys that nothing in the database needs any more. */
  retired: string[];
}

/**
 * Re-encrypts everything with the first key. Where the keys are ours to generate, it makes a new one first, unless an
 * earlier rotation was cut short: each value says which key sealed it, so running again carries on.
 */
export async function rotateKeys(
  ctx: Context & { keyring: ReloadableKeyring },
  progress: (done: number, total: number) => void,
): Promise<Rotation> {
  const { config, keyring, pool } = ctx;
  const lock = await pool.connect();
  try {
    // The lock lasts as long as a transaction that does nothing else, which a pooler cannot leak.
    await lock.query("BEGIN; SET LOCAL idle_in_transaction_session_timeout = 0");
    const { rows } = await lock.query<{ got: boolean; pid: number }>(
      "SELECT pg_try_advisory_xact_lock(hashtext('sallyport keys')) AS got, pg_backend_pid() AS pid",
    );
    if (!rows[0]?.got) throw new SetupError("Another key rotation is running.");

    const earlier = async (): Promise<string[]> =>
      (await ctx.db.encryptionKey.findMany()).map(({ id }) => id).filter((id) => id !== keyring.ids[0]);
    if (keysAreGenerated(config) && (await earlier()).length === 0) {
      replaceSecret(config.DATA_DIR, "encryption-keys", [newKey(), ...readKeys(config)].join("\n"));
      keyring.reload();
    }
    const [keyId = ""] = keyring.ids;
    await switchInstancesTo(pool, keyId, rows[0].pid);
    await recordSealingKey(ctx.db, keyring);

    const reencrypted = await reencryptAll(pool, keyring, progress);
    const retired = await earlier();
    await transaction(ctx, async (tx) => {
      await tx.db.encryptionKey.deleteMany({ where: { id: { in: retired } } });
      if (retired.length > 0) await recordEvent(tx, null, "site.keys-rotated", { key: keyId, reencrypted });
    });
    return { keyId, reencrypted, retired };
  } finally {
    await lock.query("ROLLBACK").finally(() => lock.release());
  }
}

async function reencryptAll(
  pool: pg.Pool,
  keyring: Keyring,
  progress: (done: number, total: number) => void,
): Promise<number> {
  let total = 0;
  for (const sealed of sealedColumns) {
    total += Number(
      (
        await pool.query<{ count: string }>(`SELECT count(*) FROM "${sealed.table}" t WHERE ${isOld(sealed)}`, [
          keyring.ids[0],
        ])
      ).rows[0]?.count,
    );
  }
  let done = 0;
  for (const sealed of sealedColumns) {
    for await (const count of reencrypt(pool, keyring, sealed)) progress((done += count), total);
  }
  return done;
}

async function* reencrypt(pool: pg.Pool, keyring: Keyring, sealed: SealedColumn): AsyncGenerator<number> {
  const { table, id, column, other = "''", owner, batch = 500 } = sealed;
  for (let last = ""; ;) {
    const { rows } = await pool.query<{ id: string; value: Buffer; other: string }>(
      `SELECT "${id}" AS id, "${column}" AS value, ${other} AS other FROM "${table}" t WHERE ${isOld(sealed)} AND "${id}" > $2 ORDER BY 1 LIMIT ${batch}`,
      [keyring.ids[0], last],
    );
    if (rows.length === 0) return;
    const resealed = rows.map((row) =>
      keyring.seal(keyring.open(row.value, owner(row.id, row.other)), owner(row.id, row.other)),
    );
    // A row that the server has rewritten meanwhile is under the new key already, and is left alone.
    const { rowCount } = await pool.query(
      `UPDATE "${table}" t SET "${column}" = v.value FROM unnest($2::text[], $3::bytea[]) v(id, value) WHERE t."${id}" = v.id AND ${isOld(sealed)}`,
      [keyring.ids[0], rows.map((row) => row.id), resealed],
    );
    last = rows.at(-1)?.id ?? last;
    yield rowCount ?? 0;
  }
}

function isOld({ column }: SealedColumn): string {
  return `substring(t."${column}" FROM ${KEY_ID.at + 1} FOR ${KEY_ID.bytes}) <> decode($1, 'hex')`;
}
