import { PrismaClient } from "@/lib/platform/generated/client";
import { PrismaPg } from "@prisma/adapter-pg";
import { AsyncLocalStorage } from "node:async_hooks";
import pg from "pg";
import { MINUTE, SECOND } from "../clock";
import type { Prisma } from "../generated/client";
import type { Log } from "../log";
import { type Database, clientOptions } from "./address";
import type { Connection } from "./direct";
import { connectionOver } from "./direct";
import { statementNamer } from "./statement-names";

/** The ways into the database. They share one pool. */
export interface DatabaseClients {
  pool: Pool;
  prisma: PrismaClient;
  connection: Connection;
  /** Runs `work` in one transaction, which both of its arguments belong to. */
  transact<Result>(work: Work<Result>, timeoutMs?: number): Promise<Result>;
}

type Work<Result> = (db: Prisma.TransactionClient, connection: Connection) => Promise<Result>;

const TRANSACTION_MS = 15 * SECOND;

/** Prisma does not say which connection a transaction has, so the pool notes the one that it hands out for it. */
const opening = new AsyncLocalStorage<{ client?: pg.PoolClient }>();

export class Pool extends pg.Pool {
  private hung = false;
  private readonly clients = new Set<pg.PoolClient>();

  constructor(options: pg.PoolConfig) {
    super(options);
    this.on("connect", (client) => this.clients.add(client)).on("remove", (client) => this.clients.delete(client));
  }

  /** While the database is known not to answer, nobody waits for it. */
  setHung(hung: boolean): void {
    if (hung) for (const { connection } of this.clients) connection.stream.destroy();
    this.hung = hung;
  }

  override connect(): Promise<pg.PoolClient>;
  override connect(callback: Parameters<pg.Pool["connect"]>[0]): void;
  override connect(callback?: Parameters<pg.Pool["connect"]>[0]): Promise<pg.PoolClient> | void {
    if (this.hung) {
      const error = new Error("The database is not answering.");
      return callback ? callback(error, undefined, () => undefined) : Promise.reject(error);
    }
    if (callback) return super.connect(callback);
    const note = opening.getStore() ?? {};
    return super.connect().then((client) => ((note.client ??= client), client));
  }
}

export function createClients(database: Database, log: Log): DatabaseClients {
  const pool = createPool(database, log);
  // Prisma writes a statement for each length of a list, so its long ones get no name.
  const [nameOf, nameForPrisma] = database.pooled ? [] : [statementNamer(Infinity), statementNamer(20)];
  const prisma = new PrismaClient({
    adapter: new PrismaPg(pool, { schema: database.schema, statementNameGenerator: nameForPrisma }),
    transactionOptions: { maxWait: 10 * SECOND, timeout: TRANSACTION_MS },
  });

  function transact<Result>(work: Work<Result>, timeout: number = TRANSACTION_MS): Promise<Result> {
    const note: { client?: pg.PoolClient } = {};
    // Prisma's own time limit starts later. Once that strikes, the connection is rolled back and may be another request's.
    let openUntil = performance.now() + timeout;
    const inside = async (db: Prisma.TransactionClient): Promise<Result> => {
      if (!note.client) throw new Error("A transaction began on an unknown connection.");
      const send = connectionOver(note.client, nameOf);
      try {
        return await work(db, async (statement) => {
          if (performance.now() >= openUntil) throw new Error("This transaction is over.");
          return send(statement);
        });
      } finally {
        openUntil = 0;
      }
    };
    return opening.run(note, () => prisma.$transaction(inside, { timeout }));
  }
  return { pool, prisma, connection: connectionOver(pool, nameOf), transact };
}

function createPool(database: Database, log: Log): Pool {
  const pool = new Pool({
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
