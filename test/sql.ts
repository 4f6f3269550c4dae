import { connect } from "@/server/database/connect";

export async function sql<Row extends object>(url: string, text: string, values?: unknown[]): Promise<Row[]> {
  const client = await connect(url);
  return (await client.query<Row>(text, values).finally(() => client.end())).rows;
}

/** Every row of every table as text, as a dump would hold it. Bytes appear in hexadecimal. */
export async function dump(url: string): Promise<string> {
  const tables = await sql<{ query: string }>(
    url,
    "SELECT format('SELECT t::text AS row FROM %I.%I t', schemaname, tablename) AS query FROM pg_tables WHERE schemaname NOT IN ('pg_catalog', 'information_schema')",
  );
  const rows = await sql<{ row: string }>(url, tables.map(({ query }) => query).join(" UNION ALL "));
  return rows.map(({ row }) => row).join("\n");
}
