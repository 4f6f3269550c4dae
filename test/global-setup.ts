import { migrate } from "@/server/database/migrate";
import { openScratchDatabase } from "@/server/database/scratch";
import { surveyDatabase } from "@/server/database/survey";
import pg from "pg";

/** One scratch PostgreSQL for the run, with a migrated template that each test file copies. */
export default async function setup(project) {
  const { url, close } = await openScratchDatabase();
  const admin = new pg.Client(url);
  await admin.connect();
  await admin.query("CREATE DATABASE migrated");
  await admin.end();
  await migrate(await surveyDatabase(url.replace(/postgres$/, "migrated")));
  project.provide("postgresUrl", url);
  return close;
}
