import { missingSql } from "@/scripts/schema-diff";
import { newDatabase } from "@/test/database";
import { sql } from "@/test/sql";
import { times } from "@/test/world";
import {
  appendFileSync,
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { migrate, MIGRATIONS_DIR } from "./migrate";
import { surveyDatabase } from "./survey";

const names = readdirSync(MIGRATIONS_DIR).filter((name) => /^\d/.test(name));

function copyOfMigrations() {
  const folder = mkdtempSync(path.join(tmpdir(), "migrations-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  cpSync(MIGRATIONS_DIR, folder, { recursive: true });
  return folder;
}

test("applies each migration once when several instances start together", async () => {
  const url = await newDatabase("template0");
  const database = await surveyDatabase(url);
  expect((await times(3, () => migrate(database))).flat().sort()).toEqual(names);
});

test("refuses an edited migration, and a database from a newer version", async () => {
  const [url, folder] = [await newDatabase(), copyOfMigrations()];
  appendFileSync(path.join(folder, names[0], "migration.sql"), "-- edited");
  await expect(migrate(await surveyDatabase(url), folder)).rejects.toThrow(/was edited/);
  rmSync(path.join(folder, names[0]), { recursive: true });
  await expect(migrate(await surveyDatabase(url), folder)).rejects.toThrow(/newer version/);
});

test("leaves nothing of a migration that fails", async () => {
  const [url, folder] = [await newDatabase(), copyOfMigrations()];
  mkdirSync(path.join(folder, "9_broken"));
  writeFileSync(path.join(folder, "9_broken", "migration.sql"), "CREATE TABLE half (); SELECT 1 / 0;");
  await expect(migrate(await surveyDatabase(url), folder)).rejects.toThrow(/9_broken failed/);
  expect(await sql(url, "SELECT to_regclass('half') AS half")).toEqual([{ half: null }]);
});

test("finds no drift between the migrations and the schema", async () => {
  expect(await missingSql(await newDatabase())).toBe("");
});

test("finds drift when the schema has a column that no migration makes", async () => {
  const schema = readFileSync("prisma/schema.prisma", "utf8").replace("model User {", "$&\n  nickname String?");
  expect(await missingSql(await newDatabase(), schema)).toMatch(/ADD COLUMN +"nickname"/);
});

test("for a command, sets up an empty database but upgrades none", async () => {
  const [url, newer] = [await newDatabase("template0"), copyOfMigrations()];
  expect(await migrate(await surveyDatabase(url), MIGRATIONS_DIR, false)).toEqual(names);
  mkdirSync(path.join(newer, "9999_notes"));
  writeFileSync(path.join(newer, "9999_notes", "migration.sql"), "CREATE TABLE notes ()");
  await expect(migrate(await surveyDatabase(url), newer, false)).rejects.toThrow("from an older version");
  expect(await migrate(await surveyDatabase(url), newer)).toEqual(["9999_notes"]);
});
