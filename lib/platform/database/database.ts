import { PrismaClient } from "@/lib/platform/generated/client";
import { PrismaPg } from "@prisma/adapter-pg";
import { createHash } from "node:crypto";
import pg from "pg";
import { MINUTE, SECOND } from "../clock";
import type { Log } from "../log";
import { type Database, clientOptions } from "./address";

export function createPool(database: Database, log: Log): pg.Pool {
  const pool = new pg.Pool({
    ...clientOptions(database),
    max: database.poolSize,
    // A new connection has to plan every statement again.
    idleTimeoutMillis: 10 * MINUTE,
    connectionTimeoutMillis: 5 * SECOND,
    query_timeout: 15 * SECOND,
    keepAlive: true,
    keepAliveInitialDelayMillis: MINUTE,
  });
  // An unheard error event ends the process. Both kinds also fail the query in hand, which is where they are handled.
  pool.on("error", (err) => log.warn({ err }, "lost an idle database connection"));
  pool.on("connect", (client) => client.on("error", () => undefined));
  return pool;
}

export function createPrisma(pool: pg.Pool, { schema, pooled }: Database): PrismaClient {
  return new PrismaClient({
    adapter: new PrismaPg(pool, { schema, statementNameGenerator: pooled ? undefined : statementNamer() }),
    transactionOptions: { maxWait: 10 * SECOND, timeout: 15 * SECOND },
  });
}

/** Each connection keeps a plan for each name, so their number is capped. */
const MOST_NAMES = 400;
/** A prepared statement fails once its columns change, which a newer instance's migration does to these. */
const ALL_COLUMNS = /^\s*SELECT \* FROM "|RETURNING \*/;

/** A named statement is planned once for each connection. For the session check, planning is most of the cost. */
function statementNamer(): (query: { sql: string; args: unknown[] }) => string {
  const names = new Map<string, string>();
  return ({ sql, args }) => {
    if (!names.has(sql) && names.size < MOST_NAMES && args.length <= 20 && !ALL_COLUMNS.test(sql))
      names.set(sql, createHash("sha256").update(sql).digest("base64url"));
    return names.get(sql) ?? "";
  };
}

export function isReachable(pool: pg.Pool): Promise<boolean> {
  return pool.query("SELECT 1").then(
    () => true,
    () => false,
  );
}
