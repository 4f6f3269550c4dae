import type { Config } from "@/lib/platform/config/config";
import { createPool, createPrisma } from "@/lib/platform/database/database";
import { newToken } from "@/lib/platform/keys/tokens";
import { createFloodLimiter } from "@/lib/platform/limits/flood-limiter";
import { createHashing } from "@/lib/platform/limits/hashing";
import { createLog } from "@/lib/platform/log";
import type { Platform } from "@/lib/platform/platform";
import { plural } from "@/lib/platform/text/format";
import path from "node:path";
import { prepareDataDir } from "./data-dir";
import { openEmbedded } from "./database/embedded";
import { migrate, MIGRATIONS_DIR } from "./database/migrate";
import { type ReloadableKeyring, openKeyring } from "./keys/open-keyring";
import { keysAreGenerated } from "./keys/source";
import { keptSecret, readSecret } from "./secrets";
import type { Teardown } from "./teardown";

export interface OpenPlatform extends Platform {
  keyring: ReloadableKeyring;
  databaseUrl: string;
}

interface OpenOptions {
  report?: (line: string) => void;
  /** False for a key rotation, which first makes sure that every instance has the key. */
  recordKey?: boolean;
  /** False for a command, which must not migrate under an older server. */
  upgrade?: boolean;
  migrations?: string;
}

/** Opens and migrates the database and loads the secrets. All that it opens is handed to `teardown`. */
export async function openPlatform(
  config: Config,
  teardown: Teardown,
  { report = () => undefined, recordKey = true, upgrade = true, migrations = MIGRATIONS_DIR }: OpenOptions = {},
): Promise<OpenPlatform> {
  const databaseUrl = await openDatabase(config, teardown, report);
  const applied = await migrate(databaseUrl, migrations, upgrade);
  if (applied.length > 0) report(`Applied ${plural(applied.length, "migration")}, up to ${applied.at(-1)}.`);

  const log = createLog(config);
  const pool = createPool(databaseUrl, log);
  teardown.add(() => pool.end());
  const prisma = createPrisma(pool);
  const flood = createFloodLimiter(config, log);
  teardown.add(flood.close);
  const hashing = createHashing();
  teardown.add(hashing.close);

  if (!config.AUTH_SECRET || keysAreGenerated(config)) prepareDataDir(config.DATA_DIR);
  const keyring = await openKeyring(config, prisma, recordKey);
  const authSecret = config.AUTH_SECRET ?? keptSecret(config.DATA_DIR, "auth-secret", newToken);
  return { config, authSecret, clock: () => new Date(), log, pool, prisma, keyring, flood, hashing, databaseUrl };
}

/** Gives the database's address, starting the embedded one if need be. It migrates nothing. */
export async function openDatabase(
  config: Config,
  teardown: Teardown,
  report?: (line: string) => void,
): Promise<string> {
  if (config.DATABASE_URL) return config.DATABASE_URL;
  report?.("Starting the embedded database…");
  prepareDataDir(config.DATA_DIR);
  const { url, clusterDir, release } = await openEmbedded(config.DATA_DIR);
  teardown.add(release);
  if (path.dirname(clusterDir) !== config.DATA_DIR) {
    report?.(`PostgreSQL cannot run as root, and other users cannot reach ${config.DATA_DIR}.`);
    report?.(`The database is therefore in ${clusterDir}.`);
  }
  return url;
}

/** False before the first start, when there is nothing to check or to back up. */
export function hasDatabase({ DATABASE_URL, DATA_DIR }: Config): boolean {
  return Boolean(DATABASE_URL) || readSecret(DATA_DIR, "database-password") !== undefined;
}
