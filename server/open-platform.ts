import { keepBrand } from "@/lib/platform/brand/brand";
import type { Config } from "@/lib/platform/config/config";
import { createClients } from "@/lib/platform/database/database";
import { watchOutages } from "@/lib/platform/database/outage";
import { checkExtensions } from "@/lib/platform/extensions";
import { newToken } from "@/lib/platform/keys/tokens";
import { createFloodLimiter } from "@/lib/platform/limits/flood-limiter";
import { createHashing } from "@/lib/platform/limits/hashing";
import { createLog } from "@/lib/platform/log";
import type { Platform } from "@/lib/platform/platform";
import { plural } from "@/lib/platform/text/format";
import { locateCluster } from "@/server/database/cluster";
import path from "node:path";
import { prepareDataDir } from "./data-dir";
import { openEmbedded } from "./database/embedded";
import { migrate, MIGRATIONS_DIR } from "./database/migrate";
import { type Survey, surveyDatabase } from "./database/survey";
import { type ReloadableKeyring, openKeyring } from "./keys/open-keyring";
import { keysAreGenerated } from "./keys/source";
import { keptSecret, readSecret } from "./secrets";
import type { Teardown } from "./teardown";

export interface OpenPlatform extends Platform {
  keyring: ReloadableKeyring;
  database: Survey;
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
  // Not before now, since it may read what .env has set.
  const extensions = checkExtensions((await import("@/sallyport.config")).default);
  const database = await openDatabase(config, teardown, report);
  const applied = await migrate(database, migrations, upgrade);
  if (applied.length > 0) report(`Applied ${plural(applied.length, "migration")}, up to ${applied.at(-1)}.`);

  const log = createLog(config);
  const clients = createClients(database, log);
  const { pool, prisma } = clients;
  // Ending the pool waits for its transactions, and one that was interrupted must not get to commit.
  teardown.add(() => teardown.interrupted || pool.end());

  const outage = watchOutages(database, pool, log, config.DATABASE_URL ? undefined : locateCluster(config.DATA_DIR));

  const flood = await createFloodLimiter(config, log);
  teardown.add(flood.close);
  const hashing = createHashing();
  teardown.add(hashing.close);

  if (!config.AUTH_SECRET || keysAreGenerated(config)) prepareDataDir(config.DATA_DIR);
  const keyring = await openKeyring(config, prisma, log, recordKey);
  const authSecret = config.AUTH_SECRET ?? keptSecret(config.DATA_DIR, "auth-secret", newToken);
  const brand = await keepBrand(prisma);
  return {
    config,
    extensions,
    authSecret,
    clock: () => new Date(),
    log,
    ...clients,
    keyring,
    brand,
    flood,
    hashing,
    database,
    outage,
    untrustedProxies: new Set(),
  };
}

/** Finds the database, starting the embedded one if need be. It migrates nothing. */
export async function openDatabase(
  config: Config,
  teardown: Teardown,
  report?: (line: string) => void,
  restoring = false,
): Promise<Survey> {
  if (config.DATABASE_URL) return surveyDatabase(config.DATABASE_URL, config.DATABASE_POOL_SIZE, restoring);
  report?.("Starting the embedded database…");
  prepareDataDir(config.DATA_DIR);
  const { url, clusterDir } = await teardown.own(openEmbedded(config.DATA_DIR), ({ release }) => release());
  if (path.dirname(clusterDir) !== config.DATA_DIR) {
    report?.(`PostgreSQL cannot run as root, and other users cannot reach ${config.DATA_DIR}.`);
    report?.(`The database is therefore in ${clusterDir}.`);
  }
  return surveyDatabase(url, config.DATABASE_POOL_SIZE);
}

/** False before the first start, when there is nothing to check or to back up. */
export function hasDatabase({ DATABASE_URL, DATA_DIR }: Config): boolean {
  return Boolean(DATABASE_URL) || readSecret(DATA_DIR, "database-password") !== undefined;
}
