import { DAY, HOUR, MINUTE } from "@/lib/platform/clock";
import { setSitePolicy } from "@/lib/policy/site";
import { findSession } from "@/lib/sign-in/current-session";
import { signInWithPassword } from "@/lib/sign-in/password/password";
import { passChallenge } from "@/lib/sign-in/second-factor/challenge";
import { stepUp } from "@/lib/sign-in/second-factor/step-up";
import { isRecent } from "@/lib/sign-in/standing";
import { byCommand } from "@/test/actors";
import { plainClient } from "@/test/oidc";
import { enrolledPerson, sessionsIn, standingOf } from "@/test/people";
import { proxiedApp } from "@/test/proxy";
import { newTeam } from "@/test/teams";
import { codeOf, ok, setUpWorld } from "@/test/world";
import { beforeEach, expect, test } from "vitest";
import { signedInDevices } from "./devices";
import { sweepSessions } from "./sessions";

const world = setUpWorld({ TRUSTED_PROXIES: "127.0.0.1" });
const sessionOf = sessionsIn(world);
const allow = (staySignedIn) => setSitePolicy(byCommand(world.ctx), { staySignedIn });
const firstStep = async ({ email, password }) =>
  sessionOf(await signInWithPassword(world.ctx, email, password, { stays: true }));
beforeEach(async () => void ok(await allow(7)));

async function stay(person, answer = undefined) {
  world.wait(30_000);
  return sessionOf(
    await passChallenge(world.ctx, await firstStep(person), answer ?? { kind: "totp", value: person.code() }),
  );
}

test("outlasts idleness and the day, shows in the list, and ends after the policy's days however it is used", async () => {
  const person = await enrolledPerson(world);
  const [usual, session] = [await person.signIn(), await stay(person)];
  const staysUntil = new Date(world.ctx.clock().getTime() + 7 * DAY);
  world.wait(6 * DAY);
  await sweepSessions(world.ctx);
  expect([await standingOf(world, usual), await standingOf(world, session)]).toEqual(["ended", "full"]);
  expect((await signedInDevices(world.ctx, person.id)).items).toMatchObject([{ id: session.id, staysUntil }]);

  ok(await allow(30));
  world.wait(DAY - MINUTE);
  const renewed = ok(await stepUp(world.ctx, session, person.password, { kind: "totp", value: person.code() }));
  expect(renewed.stays).toBe(true);
  world.wait(MINUTE);
  expect(await standingOf(world, renewed)).toBe("ended");
});

test("is not had where the operator does not offer it, by a backup code, or before the challenge", async () => {
  const person = await enrolledPerson(world);
  const byBackupCode = await stay(person, { kind: "backup-code", value: person.backupCodes[0] });
  const pending = await firstStep(person);
  ok(await allow(0));
  const unoffered = await stay(person);
  ok(await allow(7));
  world.wait(2 * HOUR);
  for (const session of [byBackupCode, pending, unoffered]) expect(await standingOf(world, session)).toBe("ended");
  expect([codeOf(await allow(31)), codeOf(await allow(NaN))]).toEqual(["stay-unusable", "stay-unusable"]);
});

test.each([
  ["fewer days", () => allow(1)],
  ["a password reset", (person) => person.resetPassword()],
  ["a team that forbids trusted browsers", (_, team) => team.setPolicy({ trustedBrowsers: false })],
])("ends for %s", async (_, end) => {
  const team = await newTeam(world);
  const person = await team.add(await enrolledPerson(world));
  const session = await stay(person);
  world.wait(2 * DAY);
  expect(await standingOf(world, session)).toBe("full");
  await end(person, team);
  expect(await standingOf(world, session)).toBe("ended");
});

test("has the usual time for the console, which a use does not bring back and a step-up does", async () => {
  const person = await enrolledPerson(world);
  const session = await stay(person);
  const look = ({ token } = session) => findSession(world.ctx, token);
  world.wait(50 * MINUTE);
  expect([(await look()).inUsualTime, isRecent(world.ctx, await look())]).toEqual([true, false]);
  world.wait(61 * MINUTE);
  expect([(await look()).inUsualTime, (await look()).inUsualTime]).toEqual([false, false]);
  const renewed = ok(await stepUp(world.ctx, await look(), person.password, { kind: "totp", value: person.code() }));
  expect((await look(renewed)).inUsualTime).toBe(true);
});

test("carries its apps' tokens and cookies with it", async () => {
  const session = await stay(await enrolledPerson(world));
  const [app, proxied] = [await plainClient(world), await proxiedApp(world)];
  const tokens = await app.tokensFor(session);
  const { binding, callback } = await proxied.begin(session);
  const { cookie, headers } = await proxied.ask(callback, { cookie: binding });
  expect(headers["set-cookie"][0]).toContain(`Max-Age=${30 * 86_400}`);
  world.wait(5 * DAY);
  expect([Boolean((await app.refresh(tokens)).access_token), await proxied.statusWith(cookie)]).toEqual([true, 200]);
  world.wait(3 * DAY);
  expect(await proxied.statusWith(cookie)).toBe(401);
});
