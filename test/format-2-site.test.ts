import { signInDays } from "@/lib/platform/audit/sign-in-days";
import { parseConfig } from "@/lib/platform/config/config";
import { sendDueReminders } from "@/lib/policy/mandates/reminders";
import { siteChoices } from "@/lib/policy/site";
import { findMember } from "@/lib/teams/roles";
import { rolloutHistory } from "@/lib/teams/rollout/history";
import { remindAll } from "@/lib/teams/rollout/remind-now";
import { run } from "@/server/database/cluster";
import { readMigrations } from "@/server/database/migrate";
import { removeScratchDataDir } from "@/server/database/scratch";
import { postgresUser } from "@/server/database/unprivileged";
import { answerBrand } from "@/server/http/brand";
import { openPlatform } from "@/server/open-platform";
import { createTeardown } from "@/server/teardown";
import { startWorker } from "@/server/worker";
import { decodeJwt } from "jose";
import { simpleParser } from "mailparser";
import { chownSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { text } from "node:stream/consumers";
import { gunzipSync } from "node:zlib";
import { expect, onTestFinished, test, vi } from "vitest";
import { runCommand } from "./command";
import { callApi, listening, oidcClients } from "./format-clients";
import { codeFor, copyDataDir, fixture, knownOf, openStored } from "./format-stored";
import { sql } from "./sql";
import { codeOf } from "./world";

// The database and the data folder of release 51558b5 as a whole, and what its operator had set.
const known = knownOf("format-2");

/** By table, as the release wrote them. */
function storedRows() {
  const tables = `${gunzipSync(readFileSync(fixture("format-2", "database.jsonl.gz")))}`.split(/^#/m).slice(1, -1);
  return Object.fromEntries(
    tables.map((table) => table.trim().split("\n")).map(([name, ...rows]) => [JSON.parse(name), rows]),
  );
}

test("no released migration has changed, and each table that they made has rows in the fixture", () => {
  const released = readMigrations().filter(({ name }) => name in known.migrations);
  expect(Object.fromEntries(released.map(({ name, checksum }) => [name, checksum]))).toEqual(known.migrations);
  const made = released.flatMap(({ sql }) => [...sql.matchAll(/CREATE TABLE "(\w+)"/g)].map(([, name]) => name));
  const filled = Object.entries(storedRows()).flatMap(([name, rows]) => (rows.length > 0 ? name : []));
  expect(filled.sort()).toEqual(made.sort());
});

// A migration that renames a table, or means to drop rows, says so here.
const RENAMED = { Allowance: "Quota" };

test("migrating loses no row", async () => {
  const { settings } = await openStored("format-2");
  const stored = Object.entries(storedRows());
  const counts = stored.map(([name]) => `(SELECT count(*)::int FROM "${RENAMED[name] ?? name}") AS "${name}"`);
  expect(await sql(settings.DATABASE_URL, `SELECT ${counts}`)).toEqual([
    Object.fromEntries(stored.map(([name, rows]) => [name, rows.length])),
  ]);
});

test("its data folder opens with no setting: the cluster, its password and the secrets", async () => {
  const [DATA_DIR, teardown] = [copyDataDir("format-2"), createTeardown()];
  teardown.add(() => removeScratchDataDir(DATA_DIR));
  onTestFinished(teardown.run);
  const secret = (name) => readFileSync(fixture("format-2", `data/secrets/${name}`), "utf8");

  // A cluster is too large to keep, so one is made as the release made it.
  const { folder, user, version, database } = known.cluster;
  const [cluster, passwordFile] = [folder, "password"].map((name) => path.join(DATA_DIR, name));
  mkdirSync(cluster, { mode: 0o700 });
  const owner = postgresUser(cluster);
  if (owner) chownSync(cluster, owner.uid, owner.gid);
  writeFileSync(passwordFile, secret("database-password"));
  const options = ["--auth=scram-sha-256", "--encoding=UTF8", "--locale=C", `--pwfile=${passwordFile}`, "--no-sync"];
  await run("initdb", cluster, ["-D", cluster, "-U", user, ...options]);
  rmSync(passwordFile);
  expect(readFileSync(path.join(cluster, "PG_VERSION"), "utf8").trim()).toBe(version);

  const platform = await openPlatform(parseConfig({ DATA_DIR }), teardown);
  const place = "SELECT current_setting('data_directory') AS cluster, current_database() AS database";
  const [opened] = await sql(platform.database.url, place);
  expect([path.basename(opened.cluster), opened.database]).toEqual([folder, database]);
  expect(platform.authSecret).toBe(secret("auth-secret").trim());
  expect(platform.keyring.ids[0]).toBe(JSON.parse(storedRows().EncryptionKey[0]).id);
});

test("the site keeps its policy, branding and figures, and teams their policies and logs", async () => {
  const { ctx, settings } = await openStored("format-2");
  expect(await siteChoices(ctx)).toMatchObject({
    twoFactor: "required",
    graceDays: 30,
    signUp: "domains",
    domains: "example.test",
    teamsByOperators: true,
  });
  const origin = await listening((request, response) => answerBrand(ctx, request, response));
  expect(Buffer.from(await (await fetch(`${origin}/api/brand/logo`)).arrayBuffer()).toString("base64")).toBe(
    known.logo,
  );
  expect(await (await fetch(`${origin}/api/brand/theme.css`)).text()).toContain("#0f766e");
  expect((await signInDays(ctx)).at(-5).signIns).toBeGreaterThan(30);

  expect(await runCommand(settings, "teams show quay-side")).toMatchObject({
    verified: true,
    policy: { passkeysRequired: true, trustedBrowsers: false, emailRecovery: false, recoveryWaitHours: 96 },
  });
  const api = (line) => callApi(ctx, known.keys.read, line);
  expect(await api("GET /policy")).toMatchObject({ required: true, graceDays: 10 });
  expect((await api("GET /members?status=in-grace")).items).toMatchObject([{ email: "plain@example.test" }]);
  expect((await api("GET /audit-events?type=override.approved")).items).toMatchObject([
    { detail: { checked: "In person." } },
  ]);
});

test("what it had counted, sent or given out is not counted, sent or given out again", async () => {
  const { ctx, settings } = await openStored("format-2");
  const owner = await findMember(ctx, { teamId: known.teams.harbour, userId: known.people.owner.id });
  expect(codeOf(await remindAll(ctx, owner))).toBe("just-reminded");
  await sendDueReminders(ctx);
  expect(await ctx.db.queuedMail.count({ where: { recipient: "plain@example.test" } })).toBe(0);
  expect((await rolloutHistory(ctx, known.teams.harbour, { members: 0, enrolled: 0 }))[0]).toMatchObject({
    members: 6,
    enrolled: 5,
  });

  const usernames = storedRows().Username.map((row) => JSON.parse(row));
  const former = usernames.find(({ userId, username }) => userId === known.people.zoe.id && username !== "zoe-li");
  expect([
    (await runCommand(settings, `users set plain@example.test --username ${former.username}`)).code,
    (await runCommand(settings, "teams create Quay --owner zoe@example.test --slug quay")).code,
  ]).toEqual(["username-taken", "slug-taken"]);
});

test("its queued jobs run, and its unsent mail leaves, parked mail when asked", async () => {
  const { ctx, settings } = await openStored("format-2");
  const logouts = [];
  const origin = await listening(async (request, response) => {
    logouts.push(decodeJwt(new URLSearchParams(await text(request)).get("logout_token")).sid);
    response.end();
  });
  // So that no logout leaves this machine.
  await sql(
    settings.DATABASE_URL,
    `UPDATE "App" SET "backchannelLogoutUri" = $1 WHERE "backchannelLogoutUri" IS NOT NULL`,
    [origin],
  );

  const outbox = path.join(settings.DATA_DIR, "outbox");
  async function sentByWorker() {
    const printing = vi.spyOn(console, "log").mockReturnValue();
    const stop = await startWorker(ctx);
    const jobs = () => sql(settings.DATABASE_URL, "SELECT task_identifier, last_error FROM graphile_worker.jobs");
    try {
      await expect.poll(jobs, { timeout: 20_000 }).toEqual([]);
    } finally {
      await stop();
      printing.mockRestore();
    }
    const mails = await Promise.all(
      readdirSync(outbox).map((file) => simpleParser(readFileSync(path.join(outbox, file)))),
    );
    return Object.fromEntries(mails.map((mail) => [mail.to.text.split("@")[0], mail.text]));
  }
  const sent = await sentByWorker();
  expect(sent).toMatchObject({
    // The release wrote this one into the outbox.
    zoe: expect.any(String),
    refused: expect.stringContaining("/signup/finish?token="),
    delayed: expect.stringContaining("help@example.test"),
    german: expect.stringContaining("Passwort"),
    plain: expect.stringContaining("Harbour Works"),
  });
  expect(sent).not.toHaveProperty("rejected");
  expect(logouts).toContain(decodeJwt(known.grants.ended.id_token).sid);

  expect(await runCommand(settings, "mail retry")).toMatchObject({ waiting: 1 });
  expect(await runCommand(settings, "teams remove-member harbour-works zoe@example.test")).toMatchObject({ exit: 0 });
  expect(await sentByWorker()).toHaveProperty("rejected");
  for (const name of ["inTeamWithCode", "offlineInTeamWithCode"])
    expect(logouts, name).toContain(decodeJwt(known.grants[name].id_token).sid);
});

test("all that it encrypted opens, and is still of use under a new key", async () => {
  const { ctx, settings, answer } = await openStored("format-2");
  const { exit, reencrypted } = await runCommand(settings, "keys rotate");
  const sealed = Object.values(storedRows())
    .flat()
    .filter((row) => /"sealed\w+": "/.test(row));
  expect([exit, reencrypted]).toEqual([0, sealed.length]);
  ctx.keyring.reload();
  expect(await answer("zoe", "totp", codeFor(known.people.zoe.key))).toBe("accepted");
  const { refresh } = (await oidcClients(ctx))(known.apps.sync);
  expect(await refresh(known.grants.offlineWithCode)).toHaveProperty("id_token");
});
