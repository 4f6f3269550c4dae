import { SECOND } from "@/lib/platform/clock";
import { SetupError } from "@/lib/platform/config/setup-error";
import { lacksRoom } from "@/lib/platform/database/outage";
import { newToken } from "@/lib/platform/keys/tokens";
import { within } from "@/lib/platform/within";
import { setTimeout as sleep } from "node:timers/promises";
import pg from "pg";
import { keptSecret, readSecret, secretPath } from "../secrets";
import {
  clusterExists,
  createCluster,
  locateCluster,
  recordedPort,
  startCluster,
  stopCluster,
  SUPERUSER,
} from "./cluster";
import { clearStaleLock, keepTouching, runningPid } from "./stale-lock";

export interface EmbeddedDatabase {
  url: string;
  clusterDir: string;
  release(): Promise<void>;
}

const HOLDER = "sallyport-holder";
const JOIN_MS = 3 * SECOND;

/**
 * Starts the embedded PostgreSQL, or joins it if it runs: a command may run beside the server, and a server killed
 * outright leaves its database behind. Each user holds one named connection, and the last to leave stops it.
 */
export async function openEmbedded(dataDir: string): Promise<EmbeddedDatabase> {
  const clusterDir = locateCluster(dataDir);
  if (!clusterExists(clusterDir)) await createCluster(clusterDir, keptSecret(dataDir, "database-password", newToken));
  const password = readSecret(dataDir, "database-password");
  if (!password) {
    const file = secretPath(dataDir, "database-password");
    throw new SetupError(`${file} is missing, and the database in ${clusterDir} needs it. Restore it from a backup.`);
  }

  const first = (await joinUnlessHung(clusterDir, password)) ?? (await startAndJoin(clusterDir, password));
  let holding = Promise.resolve(first);
  let released = false;
  const stopTouching = keepTouching(clusterDir);

  // A database that died is started again on the same port, where the pool will look for it.
  const rejoin = async (): Promise<Hold> => {
    await sleep(1000);
    const again =
      (await join(clusterDir, password)) ??
      (await startAndJoin(clusterDir, password, Number(new URL(first.url).port)).catch(() => undefined));
    return again ? watch(again) : released ? first : rejoin();
  };
  const watch = (hold: Hold): Hold => {
    hold.holder.once("end", () => (holding = released ? holding : rejoin()));
    return hold;
  };
  watch(first);

  async function release(): Promise<void> {
    released = true;
    stopTouching();
    const { holder } = await holding;
    const others = "SELECT 1 FROM pg_stat_activity WHERE application_name = $1 AND pid <> pg_backend_pid()";
    const answer = await within(JOIN_MS, holder.query(others, [HOLDER])).catch(() => undefined);
    await holder.end();
    if (answer?.rowCount === 0) await stopCluster(clusterDir);
  }
  return { url: first.url, clusterDir, release };
}

export class DiskFull extends SetupError {
  constructor(readonly clusterDir: string) {
    super(
      `The database in ${clusterDir} can't start, because its disk is full. Make room there, and delete none of its own files.`,
    );
  }
}

interface Hold {
  url: string;
  holder: pg.Client;
}

async function join(clusterDir: string, password: string): Promise<Hold | undefined> {
  const port = recordedPort(clusterDir);
  if (!port) return undefined;
  const url = `postgres://${SUPERUSER}:${password}@127.0.0.1:${port}/postgres`;
  const holder = new pg.Client({ connectionString: url, application_name: HOLDER, connectionTimeoutMillis: JOIN_MS });
  holder.on("error", () => undefined);
  return holder.connect().then(
    () => ({ url, holder }),
    () => undefined,
  );
}

/** One that is starting or stopping refuses at once. Starting another beside one that is silent could only fail. */
async function joinUnlessHung(clusterDir: string, password: string): Promise<Hold | undefined> {
  for (let tries = 0; tries < 2; tries++) {
    const askedAt = performance.now();
    const hold = await join(clusterDir, password);
    if (hold || performance.now() - askedAt < 0.9 * JOIN_MS || !runningPid(clusterDir)) return hold;
  }
  throw new SetupError(
    `The database in ${clusterDir} is running, but not answering. Its process is ${runningPid(clusterDir)}.\nSee whether that is suspended, or waits for memory or a disk. Delete none of its files.`,
  );
}

async function startAndJoin(clusterDir: string, password: string, port?: number): Promise<Hold> {
  let failure: unknown;
  await clearStaleLock(clusterDir, port !== undefined);
  // A start fails while another process is starting or stopping the same database. That passes within moments.
  for (let tries = 0; tries < 5; tries++) {
    await startCluster(clusterDir, port).catch((error: unknown) => (failure ??= error));
    const hold = await join(clusterDir, password);
    if (hold) return hold;
    if (!failure) {
      await stopCluster(clusterDir);
      throw new SetupError(`The database in ${clusterDir} refuses the password in the data folder's secrets.`);
    }
    if (await lacksRoom(clusterDir, "start")) throw new DiskFull(clusterDir);
    await sleep(500);
  }
  throw failure;
}
