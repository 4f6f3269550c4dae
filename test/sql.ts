import pg from "pg";

export async function sql(url: string, text: string, values?: unknown[]) {
  const client = new pg.Client(url);
  await client.connect();
  return client
    .query(text, values)
    .then((result) => result.rows)
    .finally(() => client.end());
}

/** Every row of every table as text, as a dump would hold it. Bytes appear in hexadecimal. */
export async function dump(url: string) {
  const tables = await sql(
    url,
    "SELECT format('SELECT t::text AS row FROM %I.%I t', schemaname, tablename) AS query FROM pg_tables WHERE schemaname NOT IN ('pg_catalog', 'information_schema')",
  );
  const rows = await sql(url, tables.map(({ query }) => query).join(" UNION ALL "));
  return rows.map(({ row }) => row).join("\n");
}
