import { SetupError } from "@/lib/platform/config/setup-error";
import { type Database, parseAddress } from "@/lib/platform/database/address";
import pg from "pg";
import { connect, waitingAloud } from "./connect";

const USUAL_POOL_SIZE = 16;
/** Left out of a small allowance, for a command that runs beside the server. */
const SPARE_CONNECTIONS = 2;

export interface Survey extends Database {
  version: string;
  warnings: string[];
}

interface Facts {
  pid: number;
  role: string;
  usualSchema: string | null;
  version: string;
  encoding: string;
  allowance: number;
  hasDataApi: boolean;
}

const FACTS = `
  SELECT pg_backend_pid() AS pid, current_user AS role, current_schema() AS "usualSchema",
    current_setting('server_version') AS version, current_setting('server_encoding') AS encoding,
    least((SELECT nullif(rolconnlimit, -1) FROM pg_roles WHERE rolname = current_user),
      (SELECT nullif(datconnlimit, -1) FROM pg_database WHERE datname = current_database()),
      current_setting('max_connections')::int - current_setting('superuser_reserved_connections')::int) AS allowance,
    EXISTS (SELECT 1 FROM pg_roles WHERE rolname = 'anon') AS "hasDataApi"`;

/**
 * Finds out where our tables are or belong, and how the database must be spoken to. It changes nothing.
 * An installation in `public` is preferred to an empty schema, except by a restore, which is how it moves.
 */
export async function surveyDatabase(url: string, poolSize?: number, restoring = false): Promise<Survey> {
  const client = await connect(url);
  try {
    const [facts] = (await waitingAloud("the database or its pooler to answer", client.query<Facts>(FACTS))).rows as [
      Facts,
    ];
    const { schema: named, connection_limit } = parseAddress(url);
    const wanted = String(named || facts.usualSchema || "public");
    const stays =
      !restoring &&
      wanted !== "public" &&
      (await holdsInstallation(client, "public")) &&
      !(await holdsInstallation(client, wanted));
    const schema = stays ? "public" : wanted;
    const database = {
      url,
      schema,
      asksForSchema: schema !== facts.usualSchema,
      // A pooler makes up the process id that it gives a client for cancelling queries.
      pooled: facts.pid !== (client as pg.Client & { processID: number }).processID,
      poolSize:
        poolSize ??
        Math.max(2, Number(connection_limit) || Math.min(USUAL_POOL_SIZE, facts.allowance - SPARE_CONNECTIONS)),
    };
    if (database.pooled && database.asksForSchema) await requireSchemaThroughPooler(database, facts.role);
    return { ...database, version: facts.version, warnings: warningsAbout(facts, schema, wanted) };
  } finally {
    await client.end();
  }
}

/** A database gets its first key at the first start that succeeds. */
async function holdsInstallation(client: pg.Client, schema: string): Promise<boolean> {
  const { rowCount } = await client.query(
    `SELECT 1 FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
     WHERE nspname = $1 AND relname IN ('EncryptionKey', 'CodeBudget') AND has_table_privilege(c.oid, 'SELECT')`,
    [schema],
  );
  return (
    rowCount === 2 &&
    Boolean((await client.query(`SELECT 1 FROM ${pg.escapeIdentifier(schema)}."EncryptionKey"`)).rowCount)
  );
}

/** Some poolers pass a search path on, some refuse it, and some drop it without a word. */
async function requireSchemaThroughPooler(database: Database, role: string): Promise<void> {
  const client = await connect(database).catch(() => undefined);
  const answer = await client?.query<{ search_path: string }>("SHOW search_path").finally(() => client.end());
  const schema = pg.escapeIdentifier(database.schema);
  if (answer && [schema, database.schema].includes(answer.rows[0]?.search_path ?? "")) return;
  throw new SetupError(
    `DATABASE_URL leads to a connection pooler, which does not pass on the choice of the schema ${schema}.\nUse the database's direct address, or make that schema the role's default and then restart the pooler:\n  ALTER ROLE ${pg.escapeIdentifier(role)} SET search_path = ${schema};`,
  );
}

function warningsAbout({ version, encoding, hasDataApi }: Facts, schema: string, wanted: string): string[] {
  return [
    schema !== wanted &&
      `This installation's tables are in the schema public, so it stays there and "${wanted}" is not used. docs/deployment.md says how to move.`,
    schema === "public" &&
      hasDataApi &&
      "This looks like Supabase, whose Data API serves the schema public to the web: password hashes and sessions too. Turn the Data API off, or move to a schema of its own (see docs/deployment.md).",
    parseInt(version) < 15 && `PostgreSQL ${version} is older than 15, the oldest that is tested. Upgrade it.`,
    encoding !== "UTF8" && `The database is in ${encoding}, and can't hold every name. Move to one in UTF8.`,
  ].filter((warning) => warning !== false);
}
