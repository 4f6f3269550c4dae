import { parseConfig } from "@/lib/platform/config/config";
import { contextFor } from "@/lib/platform/context";
import { sharePlatform } from "@/lib/platform/platform";
import { confirmKey, offerKey } from "@/lib/self-service/enrolment";
import { findSession } from "@/lib/sign-in/current-session";
import { signInWithPassword } from "@/lib/sign-in/password/password";
import { passChallenge } from "@/lib/sign-in/second-factor/challenge";
import { loadBackup, readBackupHeader } from "@/server/backup/restore";
import { migrate } from "@/server/database/migrate";
import { makeScratchDataDir, removeScratchDataDir } from "@/server/database/scratch";
import { surveyDatabase } from "@/server/database/survey";
import { openPlatform } from "@/server/open-platform";
import { createTeardown } from "@/server/teardown";
import { runMigrations } from "graphile-worker";
import { randomBytes } from "node:crypto";
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { inject, onTestFinished, vi } from "vitest";
import { newDatabase } from "./database";
import { phoneCode, stepOf } from "./phone";
import { sql } from "./sql";
import { codeOf, ok } from "./world";

// Each release made its own fixture, by running the made-by.txt in its folder as a test. Never remake one: it stands
// for what users have stored. A later format gets a folder of its own.

export const fixture = (format: string, name: string) => `test/fixtures/${format}/${name}`;

/** What the release's users hold, and what was true when it stopped. */
export const knownOf = (format: string) => JSON.parse(readFileSync(fixture(format, "known.json"), "utf8"));

/** Leaves the database as the release had it: its own migrations, its rows and its queued jobs. */
async function loadDatabase(format: string, url: string) {
  const [file, { jobs }] = [fixture(format, "database.jsonl.gz"), knownOf(format)];
  await loadBackup(await surveyDatabase(url), file, await readBackupHeader(file));
  if (!jobs) return;
  await runMigrations({ connectionString: url });
  await sql(
    url,
    `SELECT graphile_worker.add_job(identifier, payload, job_key => key, priority => priority, max_attempts => max_attempts)
     FROM json_to_recordset($1) AS job(identifier text, payload json, key text, priority int, max_attempts int)`,
    [JSON.stringify(jobs)],
  );
}

/** The release's data folder, less its database. The caller removes it. */
export function copyDataDir(format: string) {
  const [dataDir, files] = [makeScratchDataDir(), fixture(format, "data")];
  mkdirSync(path.join(dataDir, "secrets"));
  if (existsSync(files)) cpSync(files, dataDir, { recursive: true });
  for (const [name, secret] of Object.entries(knownOf(format).secrets ?? {}))
    writeFileSync(path.join(dataDir, "secrets", name), `${secret}\n`);
  return dataDir;
}

const templates = new Map();

/** Loading and migrating take a second and copying does not, so each test can have a database of its own. */
async function migratedCopy(format: string, teardown) {
  if (!templates.has(format)) {
    const url = await newDatabase("template0");
    await loadDatabase(format, url);
    await migrate(await surveyDatabase(url));
    templates.set(format, url);
  }
  const url = new URL(templates.get(format));
  const name = `test_${randomBytes(6).toString("hex")}`;
  await sql(inject("postgresUrl"), `CREATE DATABASE ${name} TEMPLATE ${url.pathname.slice(1)}`);
  // Or PostgreSQL would write each copy to disk when it stops.
  teardown.add(() => sql(inject("postgresUrl"), `DROP DATABASE ${name} WITH (FORCE)`));
  return Object.assign(url, { pathname: name }).href;
}

/** Today's code on what a release stored, for one test. The clock stands one code's step after that release stopped. */
export async function openStored(format: string) {
  const [known, teardown] = [knownOf(format), createTeardown()];
  onTestFinished(() => teardown.run().finally(vi.useRealTimers));
  const settings = {
    ...known.settings,
    LOG_LEVEL: "error",
    DATABASE_URL: await migratedCopy(format, teardown),
    DATA_DIR: copyDataDir(format),
  };
  teardown.add(() => removeScratchDataDir(settings.DATA_DIR));
  vi.useFakeTimers({ toFake: ["Date"], now: Date.parse(known.madeAt) + 30_000 });
  const ctx = contextFor(await openPlatform(parseConfig(settings), teardown), { address: "203.0.113.7" });
  sharePlatform(ctx);

  const sessionOf = (ticket) => findSession(ctx, ok(ticket).token);
  const pending = async (name, password = known.password) =>
    sessionOf(await signInWithPassword(ctx, `${name}@example.test`, password));
  return {
    ctx,
    settings,
    sessionOf,
    pending,
    answer: async (name, kind, value) => codeOf(await passChallenge(ctx, await pending(name), { kind, value })),
    /** Connects a new authenticator app, as someone does whose recovery has reached its end. */
    enrol: async (session) => ok(await confirmKey(ctx, session, codeFor(ok(await offerKey(ctx, session)).manualKey))),
  };
}

export const codeFor = (key: string) => phoneCode(key, stepOf(Date.now()));
