import { parseConfig } from "@/lib/platform/config/config";
import { contextFor } from "@/lib/platform/context";
import { findSession } from "@/lib/sign-in/current-session";
import { signInWithPassword } from "@/lib/sign-in/password/password";
import { finishSignUp, requestSignUp } from "@/lib/sign-in/sign-up/sign-up";
import { writeBackup } from "@/server/backup/backup";
import { loadBackup, readBackupHeader } from "@/server/backup/restore";
import { examine } from "@/server/doctor/doctor";
import { startHeartbeat } from "@/server/keys/instances";
import { rotateKeys } from "@/server/keys/rotate";
import { openPlatform } from "@/server/open-platform";
import { withTeardown } from "@/server/teardown";
import { startWorker } from "@/server/worker";
import { newDatabase } from "@/test/database";
import { PASSWORD } from "@/test/people";
import { startOwnPostgres, startPgBouncer } from "@/test/postgres";
import { fileOf, without } from "@/test/programs";
import { startMailServer } from "@/test/smtp";
import { sql } from "@/test/sql";
import { newEmail, ok, times } from "@/test/world";
import { randomUUID } from "node:crypto";
import { rmSync } from "node:fs";
import { createServer } from "node:net";
import path from "node:path";
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { listen } from "../http/port";
import { connect } from "./connect";
import { makeScratchDataDir } from "./scratch";
import { surveyDatabase } from "./survey";

let smtp;
beforeAll(async () => void (smtp = await startMailServer()));
afterAll(() => smtp.stop());

function settingsFor(DATABASE_URL, DATA_DIR = makeScratchDataDir()) {
  onTestFinished(() => rmSync(DATA_DIR, { recursive: true, force: true }));
  return parseConfig({ DATABASE_URL, DATA_DIR, SMTP_URL: smtp.url, LOG_LEVEL: "error" });
}

/** All that uses the database in a way of its own: migrations, jobs, a sign-up by mail, parallel sign-ins, a key rotation and a backup. */
function runsOn(config) {
  return withTeardown(async (teardown) => {
    const platform = await openPlatform(config, teardown);
    teardown.add(await startHeartbeat(platform));
    teardown.add(await startWorker(platform));
    const [ctx, email, backup] = [contextFor(platform), newEmail(), path.join(config.DATA_DIR, randomUUID())];
    ok(await requestSignUp(ctx, email));
    const { text } = await vi.waitUntil(() => smtp.received.find(({ to }) => to === email), 20_000);
    ok(await finishSignUp(ctx, /token=(\S+)/.exec(text)[1], PASSWORD));
    const [sessions] = await Promise.all([
      times(8, async () => findSession(ctx, ok(await signInWithPassword(ctx, email, PASSWORD)).token)),
      rotateKeys(ctx, () => {}),
    ]);
    expect(sessions).toMatchObject(Array(8).fill({ standing: "full" }));
    await writeBackup(platform.database, backup);
    return { ...platform.database, backup };
  });
}

const opens = (config) => withTeardown(async (teardown) => (await openPlatform(config, teardown)).database);
const doctor = async (config) =>
  (await withTeardown((teardown) => examine(config, teardown))).find(({ name }) => name === "database");
const schemasWithTables = async (url) =>
  (await sql(url, "SELECT DISTINCT schemaname FROM pg_tables WHERE schemaname !~ '^(pg_|information)' ORDER BY 1")).map(
    (row) => row.schemaname,
  );

/** A role that may connect, and nothing more. */
async function newRole(url, options = "") {
  const role = `role_${randomUUID().slice(0, 8)}`;
  await sql(url, `CREATE ROLE ${role} LOGIN PASSWORD 'password' ${options}`);
  return { role, url: Object.assign(new URL(url), { username: role, password: "password" }).href };
}

test("lives in the schema that the address names, beside another Prisma application, and is restored into another", async () => {
  const url = await newDatabase("template0");
  await sql(
    url,
    `CREATE TABLE _prisma_migrations AS SELECT '0_theirs' AS migration_name, '' AS checksum, now() AS finished_at; CREATE TABLE "User" (theirs int)`,
  );
  const config = settingsFor(`${url}?schema=Sign%20in`);
  const { backup } = await runsOn(config);
  expect(await schemasWithTables(url)).toEqual(["Sign in", "public"]);

  await loadBackup(await surveyDatabase(`${url}?schema=copy`), backup, await readBackupHeader(backup));
  await opens(settingsFor(`${url}?schema=copy`, config.DATA_DIR));
  expect(await sql(url, 'SELECT 1 FROM copy."User"')).toHaveLength(1);
});

test("runs as a role that has only a schema of its own name and five connections", async () => {
  const admin = await newDatabase("template0");
  const { role, url } = await newRole(admin, "CONNECTION LIMIT 5");
  expect(await doctor(settingsFor(url))).toMatchObject({
    status: "failed",
    detail: expect.stringContaining("a schema of its own"),
  });
  await expect(opens(settingsFor(url))).rejects.toThrow("a schema of its own");

  await sql(admin, `CREATE SCHEMA ${role} AUTHORIZATION ${role}`);
  expect((await doctor(settingsFor(url))).status).toBe("ok");
  expect(await schemasWithTables(admin)).toEqual([]);
  expect(await runsOn(settingsFor(url))).toMatchObject({ schema: role, poolSize: 3 });
});

test("keeps opening an installation in public, whatever the address says, warns about Supabase's Data API, and moves by a restore", async () => {
  const url = await newDatabase();
  const { DATA_DIR } = settingsFor(url);
  await opens(settingsFor(url, DATA_DIR));
  await sql(url, "CREATE SCHEMA sallyport; CREATE ROLE anon");
  onTestFinished(() => sql(url, "DROP ROLE anon"));
  for (const address of [url, `${url}?schema=auth`]) {
    expect(await opens(settingsFor(address, DATA_DIR))).toMatchObject({
      schema: "public",
      warnings: [expect.stringContaining("stays there"), expect.stringContaining("Data API")],
    });
  }

  const [moved, backup] = [settingsFor(`${url}?schema=auth`, DATA_DIR), path.join(DATA_DIR, "move.backup")];
  await writeBackup(await opens(moved), backup);
  await loadBackup(await surveyDatabase(moved.DATABASE_URL, undefined, true), backup, await readBackupHeader(backup));
  expect(await opens(moved)).toMatchObject({ schema: "auth", warnings: [] });
});

test("starts again and again behind PgBouncer in transaction mode, and leaves no lock or statement behind", async ({
  skip,
}) => {
  skip(...without("pgbouncer"));
  const direct = await newDatabase("template0");
  const config = settingsFor(await startPgBouncer(direct, "transaction"));
  await Promise.all([opens(config), opens(config)]);
  expect(await runsOn(config)).toMatchObject({ pooled: true });
  await opens(config);
  expect(
    await sql(
      direct,
      "SELECT 1 FROM pg_locks l JOIN pg_database d ON d.oid = l.database WHERE locktype = 'advisory' AND datname = current_database()",
    ),
  ).toEqual([]);
  expect(await sql(config.DATABASE_URL, "SELECT name FROM pg_prepared_statements")).toEqual([]);
});

test("refuses at once a schema that a pooler would not pass on, and works after the mend that it names", async ({
  skip,
}) => {
  skip(...without("pgbouncer"));
  const admin = await newDatabase("template0");
  const { role, url } = await newRole(admin);
  await sql(admin, `CREATE SCHEMA auth AUTHORIZATION ${role}`);
  const { message } = await opens(settingsFor(`${await startPgBouncer(url, "transaction")}?schema=auth`)).catch(
    (error) => error,
  );
  await sql(url, /ALTER ROLE.*/.exec(message)[0]);
  expect(await opens(settingsFor(`${await startPgBouncer(url, "transaction")}?schema=auth`))).toMatchObject({
    schema: "auth",
    pooled: true,
  });
});

test("runs on PostgreSQL 15 under a private authority and over a socket, and names what is missing otherwise", async ({
  skip,
}) => {
  skip(...without("postgres15", "openssl"));
  const { port, socket, ca } = await startOwnPostgres(path.dirname(fileOf("postgres15")));
  const at = (host, query) => `postgres://owner@${host}:${port}/postgres?${query}`;
  await expect(connect(at("localhost", ""))).rejects.toThrow("add sslmode=require");
  await expect(connect(at("localhost", "sslmode=require"))).rejects.toThrow(/certificate.*sslrootcert=/s);
  await expect(connect(at("localhost", "sslrootcert=/no/such/file"))).rejects.toThrow("can't be read");
  await (await connect(at("127.0.0.1", `sslmode=verify-ca&sslrootcert=${ca}`))).end();

  const config = settingsFor(at("localhost", `sslmode=require&sslrootcert=${ca}`));
  expect(await runsOn(config)).toMatchObject({ version: expect.stringMatching(/^15/), pooled: false });
  await opens(settingsFor(`postgres://owner:unused@/postgres?host=${socket}&port=${port}`, config.DATA_DIR));
});

test("does not blame a certificate file for a connection that is reset", async () => {
  const server = createServer((socket) => socket.once("data", () => socket.resetAndDestroy()));
  const { port } = await listen(server, { HOST: "127.0.0.1", PORT: 0 });
  onTestFinished(() => server.close());
  await expect(connect(`postgres://owner@127.0.0.1:${port}/postgres`)).rejects.toThrow(/ECONNRESET(?!.*certificate)/s);
});
