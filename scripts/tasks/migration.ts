import { SetupError } from "@/lib/platform/config/setup-error";
import { MIGRATIONS_DIR } from "@/server/database/migrate";
import { withScratchDatabase } from "@/server/database/scratch";
import { mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { missingSql } from "../schema-diff";

const name = process.argv[2] ?? "";
if (!/^[\w-]+$/.test(name)) throw new SetupError("Name the migration, as in: npm run migration -- add_notes");

const sql = await withScratchDatabase(missingSql);
if (!sql) throw new SetupError("There is nothing to write: the migrations already match prisma/schema.prisma.");

const timestamp = new Date().toISOString().replace(/\D/g, "").slice(0, 14);
const file = path.join(MIGRATIONS_DIR, `${timestamp}_${name}`, "migration.sql");
mkdirSync(path.dirname(file));
writeFileSync(file, sql);
console.log(`Wrote ${path.relative(".", file)}. Read it; the next start applies it.`);
