import { SECOND } from "@/lib/platform/clock";
import type { Config } from "@/lib/platform/config/config";
import type { Prisma, PrismaClient } from "@/lib/platform/generated/client";
import { createKeyring, keyIdOf, newKey, type Keyring } from "@/lib/platform/keys/keyring";
import type { Log } from "@/lib/platform/log";
import { words } from "@/lib/platform/text/typed";
import { keptSecret } from "../secrets";
import { readKeys, requireKeys } from "./source";

export interface ReloadableKeyring extends Keyring {
  /** Reads the keys' source again. Keys that it no longer lists are kept until the next start. */
  reload(): void;
  /** Those of `ids` that it does not have, even after looking for them in the source. */
  lacks(ids: string[]): string[];
}

/** Reading the source may run a command, so a key that stays missing is not looked for at every request. */
const LOOK_AGAIN_MS = 5 * SECOND;

/** Makes a key only for a database that has never had one. A new key over old data would lock every user out. */
export async function openKeyring(
  config: Config,
  prisma: PrismaClient,
  log: Log,
  record: boolean,
): Promise<ReloadableKeyring> {
  let keys = readKeys(config);
  await prisma.$transaction(async (db) => {
    // Two instances that start at once must not each record a key of their own.
    await db.$executeRaw`LOCK TABLE "EncryptionKey" IN EXCLUSIVE MODE`;
    const inUse = (await db.encryptionKey.findMany()).map(({ id }) => id);
    // The other may have made the file meanwhile.
    if (keys.length === 0)
      keys = inUse.length === 0 ? words(keptSecret(config.DATA_DIR, "encryption-keys", newKey)) : readKeys(config);
    requireKeys(config, keys, inUse, "database");
    if (record || inUse.length === 0) await recordSealingKey(db, createKeyring(keys));
  });

  let ring = createKeyring(keys);
  let lookedAt = -Infinity;
  const missing = (ids: string[]): string[] => ids.filter((id) => !ring.ids.includes(id));

  function reload(): void {
    keys = [...new Set([...readKeys(config), ...keys])];
    ring = createKeyring(keys);
  }

  function lacks(ids: string[]): string[] {
    if (missing(ids).length === 0 || performance.now() - lookedAt < LOOK_AGAIN_MS) return missing(ids);
    try {
      reload();
    } catch (err) {
      log.error({ err }, "could not read the encryption keys again");
    }
    if (missing(ids).length > 0) {
      lookedAt = performance.now();
      log.error(
        { keys: missing(ids) },
        "an encryption key that is in use is missing here; add it to this instance's keys",
      );
    }
    return missing(ids);
  }

  return {
    get ids() {
      return ring.ids;
    },
    seal: (plain, owner) => ring.seal(plain, owner),
    open(sealed, owner) {
      // A rotation may have run while this instance could not be reached.
      lacks([keyIdOf(sealed)]);
      return ring.open(sealed, owner);
    },
    reload,
    lacks,
  };
}

export async function recordSealingKey(db: Prisma.TransactionClient, { ids }: Keyring): Promise<void> {
  await db.encryptionKey.createMany({ data: ids.slice(0, 1).map((id) => ({ id })), skipDuplicates: true });
}
