import type { Config } from "@/lib/platform/config";
import type { PrismaClient } from "@/lib/platform/generated/client";
import { createKeyring, isKeyList, newKey, type Keyring } from "@/lib/platform/keyring";
import { SetupError } from "@/lib/platform/setup-error";
import { keptSecret, readSecret, secretPath } from "./secrets";

/** Makes a key only for a database that has never had one. A new key over old data would lock every user out. */
export async function openKeyring(config: Config, prisma: PrismaClient): Promise<Keyring> {
  const inUse = (await prisma.encryptionKey.findMany()).map(({ id }) => id);
  const keys = config.ENCRYPTION_KEYS ?? keysOnDisk(config.DATA_DIR, inUse.length === 0);
  const keyring = isKeyList(keys) ? createKeyring(keys) : undefined;

  const missing = inUse.filter((id) => !keyring?.ids.includes(id));
  if (!keyring || missing.length > 0) {
    throw new SetupError(
      `The encryption key of this database is missing or wrong (key id: ${missing.join(", ") || "none yet"}).\n` +
        `Put it in ENCRYPTION_KEYS, or leave that unset and restore ${secretPath(config.DATA_DIR, "encryption-keys")}.`,
    );
  }
  await prisma.encryptionKey.createMany({ data: keyring.ids.slice(0, 1).map((id) => ({ id })), skipDuplicates: true });
  return keyring;
}

function keysOnDisk(dataDir: string, mayMake: boolean): string[] {
  const text = mayMake ? keptSecret(dataDir, "encryption-keys", newKey) : readSecret(dataDir, "encryption-keys");
  return text?.split(/[\s,]+/) ?? [];
}
