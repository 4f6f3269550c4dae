import { environment } from "@/fixture/environment";
import type { Teardown } from "@/server/teardown";
import { sql } from "@/test/sql";
import type { SignedInBrowser } from "./rows";
// What Sallyport promises of itself, apart from any peer.
import { hashPassword } from "@/lib/accounts/passwords/hashes";
import { newSecret } from "@/lib/factors/totp/codes";
import { encodeSecret } from "@/lib/factors/totp/key-uri";
import { before, DAY } from "@/lib/platform/clock";
import { routes } from "@/lib/platform/routes";
import { makeScratchDataDir, removeScratchDataDir } from "@/server/database/scratch";
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { checked, newBrowser } from "./browser";
import { percentile, rounded, runAll } from "./measure";
import type { Ours } from "./ours";
import { signedInBrowser, signingIn } from "./rows";
import { startServer } from "./servers";
import { PASSWORD, SIGNED_IN_PAGE } from "./side";

/** Every script that the challenge page loads, as sent. Browsers skip those marked `noModule`. */
export async function challengeScriptKb(ours: Ours): Promise<number> {
  const browser = newBrowser(ours.server.port);
  await ours.enterPassword(browser, ours.nextUser());
  const { text } = checked(await browser(routes.challenge), "Enter the code");
  const sources = new Set(text.replace(/<script[^>]*noModule[^>]*>/g, "").match(/\/_next\/static\/[\w./-]+\.js/g));
  const replies = await Promise.all([...sources].map((source) => browser(source)));
  return rounded(replies.reduce((sum, reply) => sum + checked(reply, "").bytes, 0) / 1000);
}

/** The longest that the event loop stood still, while passwords and a set of backup codes were being hashed. */
export async function stallWhileHashingMs(ours: Ours): Promise<number> {
  const { browser, email } = await signedInBrowser(ours);
  await sql(ours.databaseUrl, `DELETE FROM "BackupCodeSet" WHERE "userId" = (SELECT id FROM "User" WHERE email = $1)`, [
    email,
  ]);
  const showCodes = async (): Promise<unknown> => checked(await browser(routes.setup), "Save your backup codes");
  await showCodes();

  await ours.server.read("watch for stalls");
  await Promise.all([showCodes(), runAll(await signingIn(ours).prepare(48), 4)]);
  return rounded((await ours.server.read()).stallMs);
}

/** 1,200 wrong passwords, 400 at a time, while one signed-in user keeps loading a page. */
export async function underFlood(ours: Ours): Promise<Record<string, number>> {
  const { browser, email } = await signedInBrowser(ours);
  let [busy, flooding] = [0, true];
  const guesses = Array.from({ length: 1200 }, () => async () => {
    const reply = await ours.submitPassword(newBrowser(ours.server.port), ours.nextUser(), "a wrong guess");
    if (reply.text.includes("too busy")) busy++;
    else checked(reply, "Wrong e-mail address or password");
  });
  const flood = runAll(guesses, 400).finally(() => (flooding = false));
  const pages: number[] = [];
  while (flooding) pages.push(...(await runAll([async () => checked(await browser(SIGNED_IN_PAGE), email)], 1)));
  await flood;
  return {
    guesses: guesses.length,
    toldBusy: busy,
    pagesServed: pages.length,
    pageP50Ms: percentile(pages, 50),
    pageP99Ms: percentile(pages, 99),
    peakMb: rounded((await ours.server.read()).peakMb, 0),
  };
}

/** The rollout page of a team of 10,000 under a mandate. Call it last: it takes a third of the authenticators away. */
export async function rolloutPageMs(ours: Ours, { browser, email }: SignedInBrowser): Promise<number> {
  await sql(
    ours.databaseUrl,
    `INSERT INTO "Team" (id, slug, name, "createdAt") VALUES ('large', 'large', 'Large', now())`,
  );
  await sql(
    ours.databaseUrl,
    `INSERT INTO "Membership" SELECT 'large', id, CASE email WHEN $1 THEN 'owner' ELSE 'member' END, CASE email WHEN $1 THEN 'term' END, now(), now() FROM "User"`,
    [email],
  );
  await sql(
    ours.databaseUrl,
    `DELETE FROM "Authenticator" a USING "User" u WHERE u.id = a."userId" AND hashtext(u.id) % 3 = 0 AND email <> $1`,
    [email],
  );
  // The reminders count as sent, or thousands of mails would be leaving during the measurement.
  await sql(ours.databaseUrl, `INSERT INTO "Reminder" SELECT id, '2fa', '2100-01-15', 0 FROM "User"`);
  await sql(ours.databaseUrl, `INSERT INTO "Mandate" VALUES ('large:2fa', 'large', '2fa', '2100-01-01', 14)`);
  await sql(ours.databaseUrl, "ANALYZE");
  return percentile(
    await runAll(
      Array.from({ length: 21 }, () => async () => checked(await browser(routes.team("large")), "In grace")),
      1,
    ),
    50,
  );
}

/** From the command to the first ready answer, with the embedded database, once everything is installed and built. */
export async function warmStartSeconds(teardown: Teardown): Promise<number> {
  const DATA_DIR = scratchFolder(teardown);
  const times: number[] = [];
  for (let start = 0; start < 4; start++) {
    const startedAt = performance.now();
    const starting = startServer([process.env.npm_execpath ?? "", "start"], () => ({ DATA_DIR }), "/signup");
    const server = await teardown.own(starting, ({ stop }) => stop());
    times.push((performance.now() - startedAt) / 1000);
    await server.stop();
  }

  return percentile(times.slice(1), 50);
}

/** The resident memory of a new site's server, ten seconds after it has drawn its first two pages. */
export async function idleMb(teardown: Teardown): Promise<number> {
  const DATA_DIR = scratchFolder(teardown);
  const starting = startServer(["scripts/launch.mjs", "start"], () => ({ DATA_DIR }), "/signup");
  const server = await teardown.own(starting, ({ stop }) => stop());
  checked(await newBrowser(server.port)(routes.login), "Sign in");
  await sleep(10_000);
  const { residentMb } = await server.read();
  await server.stop();
  return rounded(residentMb, 0);
}

/** The command's help, and a list beside a running server, in a clone and without npm's own start. */
export async function commandMs(teardown: Teardown): Promise<Record<string, number>> {
  const DATA_DIR = scratchFolder(teardown);
  const starting = startServer(["scripts/launch.mjs", "start"], () => ({ DATA_DIR }), "/api/health");
  const server = await teardown.own(starting, ({ stop }) => stop());
  const time = (...args: string[]): number => {
    const times = Array.from({ length: 6 }, () => {
      const startedAt = performance.now();
      execFileSync(process.execPath, ["scripts/bin.mjs", ...args], { env: environment({ DATA_DIR }) });
      return performance.now() - startedAt;
    });
    // The first may have to bundle.
    return percentile(times.slice(1), 50);
  };
  const measured = { help: time("--help"), usersList: time("users", "list") };
  await server.stop();
  return measured;
}

/** Makes a process end its output with its peak memory, in kB. */
export const TELL_PEAK = "data:text/javascript,process.on('exit',()=>console.log(process.resourceUsage().maxRSS))";

/** 100,000 users with authenticators, in 100 teams, through the command itself. */
export async function largeImport(teardown: Teardown): Promise<Record<string, number>> {
  const DATA_DIR = scratchFolder(teardown);
  const [file, hash] = [path.join(DATA_DIR, "users.csv"), await hashPassword(PASSWORD)];
  const rows = Array.from(
    { length: 100_000 },
    (_, n) =>
      `user${n}@example.test,"${hash}",${encodeSecret(newSecret())},Team ${n % 100},${n < 100 ? "owner" : "member"}`,
  );
  writeFileSync(file, ["email,password_hash,totp_secret,team,role", ...rows].join("\n"));

  return timeCommand({ DATA_DIR }, ["users", "import", file], "Imported 100,000 users");
}

/** The last million events of the long history, as CSV. */
export function auditExport(ours: Ours, teardown: Teardown): Record<string, number> {
  const file = path.join(scratchFolder(teardown), "audit.csv");
  const since = before(new Date(), 74 * DAY).toISOString();
  return timeCommand(ours.env, ["audit", "export", file, "--since", since], "Wrote 1,");
}

function timeCommand(settings: Record<string, string>, args: string[], expected: string): Record<string, number> {
  const startedAt = performance.now();
  const output = execFileSync(process.execPath, ["--import", TELL_PEAK, "scripts/launch.mjs", "sallyport", ...args], {
    env: environment(settings),
    encoding: "utf8",
  });
  const seconds = rounded((performance.now() - startedAt) / 1000);

  if (!output.includes(expected)) throw new Error(output);
  return { seconds, peakMb: rounded(Number(output.trim().split("\n").at(-1)) / 1024, 0) };
}

export function scratchFolder(teardown: Teardown): string {
  const folder = makeScratchDataDir();
  teardown.add(() => removeScratchDataDir(folder));
  return folder;
}
