import { PrismaPg } from "@prisma/adapter-pg";
import pg from "pg";
import { SECOND } from "./clock";
import { PrismaClient } from "./generated/client";
import type { Log } from "./log";

export function createPool(url: string, log: Log): pg.Pool {
  const pool = new pg.Pool({
    connectionString: url,
    max: 16,
    connectionTimeoutMillis: 5 * SECOND,
    query_timeout: 15 * SECOND,
    keepAlive: true,
  });
  // An unheard error event ends the process. Both kinds also fail the query in hand, which is where they are handled.
  pool.on("error", (err) => log.warn({ err }, "lost an idle database connection"));
  pool.on("connect", (client) => client.on("error", () => undefined));
  return pool;
}

export function createPrisma(pool: pg.Pool): PrismaClient {
  return new PrismaClient({
    adapter: new PrismaPg(pool),
    transactionOptions: { maxWait: 10 * SECOND, timeout: 15 * SECOND },
  });
}

export function isReachable(pool: pg.Pool): Promise<boolean> {
  return pool.query("SELECT 1").then(
    () => true,
    () => false,
  );
}
