import { SECOND } from "@/lib/platform/clock";
import type { Log } from "@/lib/platform/log";
import type { Refusal } from "@/lib/platform/outcome";
import { refused } from "@/lib/platform/outcome";
import { within } from "@/lib/platform/within";
import { statfs } from "node:fs/promises";
import pg from "pg";
import type { Database } from "./address";
import { clientOptions } from "./address";
import { Pool } from "./database";

/** In the words of the health check. */
type Outage = "database unreachable" | "database not answering" | "disk full";

export interface OutageWatch {
  /** What the last look found. */
  known(): Outage | undefined;
  /** Looks now, unless that would only be another wait. */
  check(): Promise<Outage | undefined>;
  /** Looks, and goes by a query that the caller has sent anyway. The heartbeat does, which is how an outage is seen to end. */
  observe(query: Promise<unknown>): Promise<Outage | undefined>;
}

/** A busy pool is slow too, so after this long a connection of its own is tried beside it. */
const POOL_PATIENCE_MS = SECOND;
const CONNECT_PATIENCE_MS = 3 * SECOND;
/** Only a refused write shows that another machine's disk is full. Writes are tried again after this long. */
const FULL_FOR_MS = 10 * SECOND;
/** PostgreSQL can't start without room for new files of its log, of 16 MB each. */
const [ROOM_TO_WRITE, ROOM_TO_START] = [2 ** 20, 40 * 2 ** 20];
const [DISK_FULL, TOO_MANY_CONNECTIONS] = ["53100", "53300"];

export async function lacksRoom(folder: string, to: "write" | "start"): Promise<boolean> {
  const { bavail, bsize } = await statfs(folder).catch(() => ({ bavail: Infinity, bsize: 1 }));
  return bavail * bsize < (to === "write" ? ROOM_TO_WRITE : ROOM_TO_START);
}

/** `clusterDir` is the embedded database's folder. */
export function watchOutages(database: Database, pool: Pool, log: Log, clusterDir?: string): OutageWatch {
  let known: Outage | undefined;
  let checking: Promise<Outage | undefined> | undefined;
  let fullUntil = 0;
  pool.on("connect", ({ connection }) =>
    connection.on("errorMessage", ({ code }: pg.DatabaseError) => {
      if (code === DISK_FULL) fullUntil = performance.now() + FULL_FOR_MS;
    }),
  );

  async function observe(query: Promise<unknown>): Promise<Outage | undefined> {
    const answered = query.then(() => undefined);
    const silence = await within(POOL_PATIENCE_MS, answered).catch(() => {
      const afresh = connectAfresh(database);
      return Promise.race([afresh, answered.catch(() => afresh)]);
    });
    const stopped = silence === "database unreachable";
    const full =
      performance.now() < fullUntil || (clusterDir && (await lacksRoom(clusterDir, stopped ? "start" : "write")));
    const found = full ? "disk full" : silence;
    if (found && found !== known) log.error({ outage: found, folder: clusterDir }, "nobody can be let in");
    if (known && !found) log.info("the database is back");
    pool.setHung(silence === "database not answering");
    return (known = found);
  }

  return {
    known: () => known,
    observe,
    check: async () =>
      known === "database not answering"
        ? known
        : (checking ??= observe(pool.query("SELECT 1")).finally(() => (checking = undefined))),
  };
}

async function connectAfresh(database: Database): Promise<Outage | undefined> {
  const client = new pg.Client(clientOptions(database)).on("error", () => undefined);
  const asked = client.connect().then(() => client.query("SELECT 1"));
  const outcome = asked.then(
    () => undefined,
    ({ code }: pg.DatabaseError) => (code === TOO_MANY_CONNECTIONS ? undefined : ("database unreachable" as const)),
  );
  try {
    return await within(CONNECT_PATIENCE_MS, outcome);
  } catch {
    client.connection.stream.destroy();
    return "database not answering";
  } finally {
    void client.end().catch(() => undefined);
  }
}

/** Turns a fault into a refusal if an outage explains it, so that a form can name that. */
export async function unlessOutage<Result>(
  { outage, log }: { outage: OutageWatch; log: Log },
  work: () => Promise<Result>,
): Promise<Result | Refusal<"unavailable" | "disk-full">> {
  try {
    return await work();
  } catch (err) {
    const found = await outage.check();
    if (!found) throw err;
    log.error({ err }, found);
    return refused(found === "disk full" ? "disk-full" : "unavailable");
  }
}
