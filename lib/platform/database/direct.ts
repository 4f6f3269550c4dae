// Prisma's work on a statement costs about as much as PostgreSQL's. So what every request or sign-in runs goes straight to the driver.
import type { Sql } from "@prisma/client/runtime/client";
import pg from "pg";
import type { StatementNamer } from "./statement-names";

export type Statement = Pick<Sql, "text" | "values">;

/** The pool, or the connection of a transaction. */
export type Connection = (statement: Statement) => Promise<pg.QueryResult>;

export async function selectRows<Row>(
  { connection }: { connection: Connection },
  statement: Statement,
): Promise<Row[]> {
  return (await connection(statement)).rows;
}

/** Gives the number of rows that it touched. */
export async function execute({ connection }: { connection: Connection }, statement: Statement): Promise<number> {
  return (await connection(statement)).rowCount ?? 0;
}

export function connectionOver(client: pg.Pool | pg.ClientBase, nameOf?: StatementNamer): Connection {
  return ({ text, values }) =>
    client.query({
      name: nameOf?.({ sql: text, args: values }),
      text,
      values: values.map((value) => (value instanceof Date ? value.toISOString() : value)),
      types: AS_PRISMA_READS,
    });
}

const [BIGINT, TIMESTAMP, TIMESTAMPS] = [20, 1114, 1115];

/** The driver would read a time that names no zone as local, and ours are in UTC. */
function readTime(text: string): Date {
  return new Date(`${text.replace(" ", "T")}Z`);
}

const PARSERS: Partial<Record<number, (text: string) => unknown>> = {
  [BIGINT]: BigInt,
  [TIMESTAMP]: readTime,
  [TIMESTAMPS]: (text) => (text.match(/(?<=")\d[^"]+/g) ?? []).map(readTime),
};

const AS_PRISMA_READS = { getTypeParser: (oid: number) => PARSERS[oid] ?? pg.types.getTypeParser(oid) };
