import { randomBytes } from "node:crypto";
import { inject } from "vitest";
import { sql } from "./sql";

export async function newDatabase(template: "migrated" | "template0" = "migrated") {
  const url = inject("postgresUrl");
  const name = `test_${randomBytes(6).toString("hex")}`;
  await sql(url, `CREATE DATABASE ${name} TEMPLATE ${template}`);
  return url.replace(/postgres$/, name);
}
