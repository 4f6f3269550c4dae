import { SECOND } from "@/lib/platform/clock";
import type { Config } from "@/lib/platform/config/config";
import { readSecretFile } from "@/lib/platform/config/secret-file";
import { SetupError } from "@/lib/platform/config/setup-error";
import { createKeyring, isKeyList } from "@/lib/platform/keys/keyring";
import { words } from "@/lib/platform/text/typed";
import { spawnSync } from "node:child_process";
import pg from "pg";
import { readSecret, secretPath } from "../secrets";

export function keysAreGenerated({ ENCRYPTION_KEYS, ENCRYPTION_KEYS_COMMAND }: Config): boolean {
  return !ENCRYPTION_KEYS && !ENCRYPTION_KEYS_COMMAND;
}

/** The keys as their source has them now. Empty if they are ours to generate, and have not been. */
export function readKeys(config: Config): string[] {
  const { ENCRYPTION_KEYS, ENCRYPTION_KEYS_FILE, ENCRYPTION_KEYS_COMMAND, DATA_DIR } = config;
  if (ENCRYPTION_KEYS_COMMAND)
    return parseKeys(outputOf(ENCRYPTION_KEYS_COMMAND), "The output of ENCRYPTION_KEYS_COMMAND");
  if (ENCRYPTION_KEYS_FILE)
    return parseKeys(readSecretFile("ENCRYPTION_KEYS_FILE", ENCRYPTION_KEYS_FILE), "ENCRYPTION_KEYS_FILE");
  if (ENCRYPTION_KEYS) return ENCRYPTION_KEYS;
  const generated = readSecret(DATA_DIR, "encryption-keys");
  return generated === undefined ? [] : parseKeys(generated, secretPath(DATA_DIR, "encryption-keys"));
}

export function parseKeys(text: string, source: string): string[] {
  if (isKeyList(words(text))) return words(text);
  throw new SetupError(`${source} must hold 32-byte encryption keys in base64, separated by commas or lines.`);
}

export async function keyIdsInUse(database: pg.Client | pg.Pool): Promise<string[]> {
  return (await database.query<{ id: string }>('SELECT id FROM "EncryptionKey"')).rows.map(({ id }) => id);
}

/** Throws unless `keys` holds every key that has sealed something. */
export function requireKeys(config: Config, keys: string[], inUse: string[], holder: "database" | "backup"): void {
  const have = keys.length > 0 ? createKeyring(keys).ids : [];
  const missing = inUse.filter((id) => !have.includes(id));
  if (missing.length === 0) return;
  const mend = keysAreGenerated(config)
    ? `Put it back in ${secretPath(config.DATA_DIR, "encryption-keys")}, or set ENCRYPTION_KEYS.`
    : "Add it to the keys that you give in ENCRYPTION_KEYS, its file or its command.";
  throw new SetupError(
    `The encryption key of this ${holder} is missing or wrong (key id: ${missing.join(", ")}).\n${mend}`,
  );
}

function outputOf(command: string): string {
  const { status, error, stdout } = spawnSync(command, {
    shell: true,
    encoding: "utf8",
    timeout: 30 * SECOND,
    stdio: ["ignore", "pipe", "inherit"],
  });
  if (status === 0) return stdout;
  throw new SetupError(
    `ENCRYPTION_KEYS_COMMAND ${error ? "did not finish in 30 seconds, or could not be run" : `failed with exit code ${status}`}.`,
  );
}
