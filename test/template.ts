import { migrate } from "@/server/database/migrate";
import { surveyDatabase } from "@/server/database/survey";
import { randomBytes } from "node:crypto";
import { sql } from "./sql";

/** Gives a scratch PostgreSQL the database "migrated". Nothing in it has to outlast a crash of the machine. */
export async function prepareTemplate(url: string) {
  for (const statement of ["ALTER SYSTEM SET fsync = off", "SELECT pg_reload_conf()", "CREATE DATABASE migrated"])
    await sql(url, statement);
  await migrate(await surveyDatabase(url.replace(/postgres$/, "migrated")));
}

/** Gives the copy's address. */
export async function copyTemplate(url: string, template = "migrated") {
  const name = `test_${randomBytes(6).toString("hex")}`;
  await sql(url, `CREATE DATABASE ${name} TEMPLATE ${template}`);
  return url.replace(/postgres$/, name);
}
