import pg from "pg";
import { parse } from "pg-connection-string";

/** A database, with what was found out about it at the start. See server/database/survey.ts. */
export interface Database {
  url: string;
  schema: string;
  /** Whether each connection must ask for the schema, because it is not the role's own default. */
  asksForSchema: boolean;
  /** Behind a pooler, each transaction may get another session. Nothing may then outlast a transaction. */
  pooled: boolean;
  poolSize: number;
}

export function clientOptions(database: Database | string): pg.ClientConfig {
  const options = parseAddress(typeof database === "string" ? database : database.url) as pg.ClientConfig;
  if (typeof database === "string" || !database.asksForSchema) return options;
  const searchPath = pg.escapeIdentifier(database.schema).replace(/[\\\s]/g, "\\$&");
  return { ...options, options: `${options.options ?? ""} -c search_path=${searchPath}`.trim() };
}

/** Any `sslmode` that asks for TLS also checks the certificate, as in node-postgres. Only `verify-ca` lets its name differ. */
export function parseAddress(url: string): ReturnType<typeof parse> {
  const address = url.replace(/(?<=[?&])sslrootcert=system(&|$)/, "");
  if (/[?&]uselibpqcompat=/.test(address)) return parse(address);
  const useLibpqCompat = /[?&]sslmode=verify-ca\b/.test(address) && /[?&]sslrootcert=/.test(address);
  // These three mean the same to the driver, which would otherwise print a page about its next major version.
  return useLibpqCompat
    ? parse(address, { useLibpqCompat })
    : parse(address.replace(/(?<=[?&]sslmode=)(prefer|require|verify-ca)\b/, "verify-full"));
}

/** The job queue has its usual schema beside `public`. Anywhere else it shares ours: the role may not make another, and a neighbour must not take our jobs. */
export function jobSchemaOf({ schema }: Pick<Database, "schema">): string {
  return schema === "public" ? "graphile_worker" : schema;
}
