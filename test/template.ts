import { migrate } from "@/server/database/migrate";
import { surveyDatabase } from "@/server/database/survey";
import { randomBytes } from "node:crypto";
import { sql } from "./sql";

/** Nothing in a scratch PostgreSQL has to outlast a crash of the machine, or lives long enough to need a vacuum. */
export async function spareChores(url: string) {
  for (const setting of ["fsync", "synchronous_commit", "full_page_writes", "autovacuum"])
    await sql(url, `ALTER SYSTEM SET ${setting} = off`);
  await sql(url, "SELECT pg_reload_conf()");
}

/** Gives a scratch PostgreSQL the database "migrated". */
export async function prepareTemplate(url: string) {
  await sql(url, "CREATE DATABASE migrated");
  await migrate(await surveyDatabase(url.replace(/postgres$/, "migrated")));
}

/** Gives the copy's address. */
export async function copyTemplate(url: string, template = "migrated") {
  const name = `test_${randomBytes(6).toString("hex")}`;
  await sql(url, `CREATE DATABASE ${name} TEMPLATE ${template}`);
  return url.replace(/postgres$/, name);
}
