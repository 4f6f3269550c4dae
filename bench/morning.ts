import { parseTotpKey } from "@/lib/factors/totp/parse-key";
import { MINUTE, SECOND } from "@/lib/platform/clock";
import { routes } from "@/lib/platform/routes";
import type { Teardown } from "@/server/teardown";
import { sql } from "@/test/sql";
import { setTimeout as sleep } from "node:timers/promises";
import type { Reply } from "./browser";
import { checked, NAVIGATION, newBrowser } from "./browser";
import { percentile } from "./measure";
import type { Ours } from "./ours";
import { startOurs } from "./ours";
import { currentCode, PASSWORD } from "./side";

const PEOPLE = 150;
const ARRIVAL_MS = 3 * MINUTE;
/** They come in fives, as from a lift, and each takes this long over a screen. */
const [TOGETHER, PAUSE_MS] = [5, 4 * SECOND];

export type Morning = Record<"people" | "enrolling" | "refused" | "steps" | "p50Ms" | "p99Ms" | "slowestMs", number>;

/** One office behind one address, on default settings and a server that has just started. Every second person has to enrol. */
export async function morning(clusterUrl: string, teardown: Teardown): Promise<Morning> {
  console.error("Measuring morning, for three minutes…");
  const ours = await startOurs(clusterUrl, PEOPLE, "whole", {});
  teardown.add(ours.server.stop);
  const emails = Array.from({ length: PEOPLE }, ours.nextUser);
  const enrolling = emails.filter((_, index) => index % 2 === 1);
  for (const table of ["Authenticator", "BackupCodeSet"])
    await sql(ours.databaseUrl, `DELETE FROM "${table}" t USING "User" u WHERE u.id = t."userId" AND email = ANY($1)`, [
      enrolling,
    ]);
  await sql(ours.databaseUrl, `INSERT INTO "Mandate" VALUES ('site:2fa', NULL, '2fa', '2020-01-01', 0)`);

  const times: number[] = [];
  const outcomes = await Promise.allSettled(
    emails.map(async (email, index) => {
      await sleep((Math.floor(index / TOGETHER) * TOGETHER * ARRIVAL_MS) / PEOPLE);
      await startWork(ours, email, enrolling.includes(email), times);
    }),
  );
  await ours.server.stop();
  const failures = outcomes.filter((outcome) => outcome.status === "rejected");
  if (failures[0]) console.error(failures[0].reason);
  return {
    people: PEOPLE,
    enrolling: enrolling.length,
    refused: failures.length,
    steps: times.length,
    p50Ms: percentile(times, 50),
    p99Ms: percentile(times, 99),
    slowestMs: percentile(times, 100),
  };
}

async function startWork(ours: Ours, email: string, enrols: boolean, times: number[]): Promise<void> {
  const browser = newBrowser(ours.server.port);
  async function step<Result>(work: () => Promise<Result>): Promise<Result> {
    const startedAt = performance.now();
    const result = await work();
    times.push(performance.now() - startedAt);
    await sleep(PAUSE_MS);
    return result;
  }
  const send = (page: string, action: string, fields: Record<string, string>, expected: string): Promise<Reply> =>
    step(async () => checked(await ours.submit(browser, page, action, fields), expected));

  await step(async () => {
    checked(await browser(routes.login, NAVIGATION), "Forgot your password?");
    // The page asks for this unbidden, to offer passkeys.
    checked(await browser("/api/passkey-prompt", { body: "" }), "challenge");
  });
  if (!enrols) {
    await step(() => ours.enterPassword(browser, email));
    return step(() => ours.enterCode(browser, email));
  }
  const setUp = await send(routes.login, "signIn", { email, password: PASSWORD }, "otpauth://");
  const key = parseTotpKey(/secret=(\w+)/.exec(setUp.text)?.[1] ?? "");
  if (!key.ok) throw new Error("The set-up page shows no key.");
  const codes = await send(routes.setup, "confirmCode", { code: currentCode(key.key) }, "Save your backup codes");
  const set = /"set":"([\w-]+)"/.exec(codes.text)?.[1] ?? "";
  await send(routes.setup, "acknowledgeCodes", { set, acknowledged: "on" }, "Sign in again");
  await step(() => ours.enterPassword(browser, email));
  // The code that they enrolled with is used up.
  await sleep(30 * SECOND - 3 * PAUSE_MS);
  await send(routes.challenge, "answerChallenge", { kind: "totp", code: currentCode(key.key) }, email);
}
