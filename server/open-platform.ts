import type { Config } from "@/lib/platform/config";
import { createPool, createPrisma } from "@/lib/platform/database";
import { createFloodLimiter } from "@/lib/platform/flood-limiter";
import { createHashing } from "@/lib/platform/hashing";
import { createLog } from "@/lib/platform/log";
import type { Platform } from "@/lib/platform/platform";
import { newToken } from "@/lib/platform/tokens";
import path from "node:path";
import { prepareDataDir } from "./data-dir";
import { openEmbedded } from "./database/embedded";
import { migrate } from "./database/migrate";
import { openKeyring } from "./open-keyring";
import { keptSecret } from "./secrets";
import type { Teardown } from "./teardown";

/** Opens and migrates the database and loads the secrets. All that it opens is handed to `teardown`. */
export async function openPlatform(
  config: Config,
  teardown: Teardown,
  report: (line: string) => void,
): Promise<Platform> {
  const url = config.DATABASE_URL ?? (await embeddedUrl(config, teardown, report));
  for (const name of await migrate(url)) report(`Applied migration ${name}`);

  const log = createLog();
  const pool = createPool(url, log);
  teardown.add(() => pool.end());
  const prisma = createPrisma(pool);
  const flood = createFloodLimiter(config, log);
  teardown.add(flood.close);
  const hashing = createHashing();
  teardown.add(hashing.close);

  if (!config.AUTH_SECRET || !config.ENCRYPTION_KEYS) prepareDataDir(config.DATA_DIR);
  const keyring = await openKeyring(config, prisma);
  const authSecret = config.AUTH_SECRET ?? keptSecret(config.DATA_DIR, "auth-secret", newToken);
  return { config, authSecret, clock: () => new Date(), log, pool, prisma, keyring, flood, hashing };
}

async function embeddedUrl(config: Config, teardown: Teardown, report: (line: string) => void): Promise<string> {
  report("Starting the embedded database…");
  prepareDataDir(config.DATA_DIR);
  const { url, clusterDir, release } = await openEmbedded(config.DATA_DIR);
  teardown.add(release);
  if (path.dirname(clusterDir) !== config.DATA_DIR) {
    report(`PostgreSQL cannot run as root, and other users cannot reach ${config.DATA_DIR}.`);
    report(`The database is therefore in ${clusterDir}. Back up both folders.`);
  }
  return url;
}
