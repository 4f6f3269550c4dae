import type { Config } from "@/lib/platform/config/config";
import type { Prisma, PrismaClient } from "@/lib/platform/generated/client";
import type { Keyring } from "@/lib/platform/keys/keyring";
import { createKeyring, newKey } from "@/lib/platform/keys/keyring";
import { words } from "@/lib/platform/text/typed";
import { keptSecret } from "../secrets";
import { readKeys, requireKeys } from "./source";

export interface ReloadableKeyring extends Keyring {
  /** Reads the keys' source again. Keys that it no longer lists are kept until the next start. */
  reload(): void;
}

/** Makes a key only for a database that has never had one. A new key over old data would lock every user out. */
export async function openKeyring(config: Config, prisma: PrismaClient, record: boolean): Promise<ReloadableKeyring> {
  let keys = readKeys(config);
  await prisma.$transaction(async (db) => {
    // Two instances that start at once must not each record a key of their own.
    await db.$executeRaw`LOCK TABLE "EncryptionKey" IN EXCLUSIVE MODE`;
    const inUse = (await db.encryptionKey.findMany()).map(({ id }) => id);
    if (keys.length === 0 && inUse.length === 0) keys = words(keptSecret(config.DATA_DIR, "encryption-keys", newKey));
    requireKeys(config, keys, inUse, "database");
    if (record || inUse.length === 0) await recordSealingKey(db, createKeyring(keys));
  });

  const keyring: ReloadableKeyring = {
    ...createKeyring(keys),
    reload() {
      keys = [...new Set([...readKeys(config), ...keys])];
      Object.assign(keyring, createKeyring(keys));
    },
  };
  return keyring;
}

export async function recordSealingKey(db: Prisma.TransactionClient, { ids }: Keyring): Promise<void> {
  await db.encryptionKey.createMany({ data: ids.slice(0, 1).map((id) => ({ id })), skipDuplicates: true });
}
