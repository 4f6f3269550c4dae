import { DAY, MINUTE } from "@/lib/platform/clock";
import { distrustBrowser } from "@/lib/self-service/account";
import { changePassword } from "@/lib/self-service/password";
import { findSession } from "@/lib/sign-in/current-session";
import { signInWithPassword } from "@/lib/sign-in/password/password";
import { passChallenge } from "@/lib/sign-in/second-factor/challenge";
import { isRecent } from "@/lib/sign-in/standing";
import { enrolledPerson, newPerson, standingOf } from "@/test/people";
import { addSecurityKey } from "@/test/security-key";
import { dump } from "@/test/sql";
import { newTeam } from "@/test/teams";
import { codeOf, ok, setUpWorld } from "@/test/world";
import { expect, test } from "vitest";
import { trustedBrowsersOf } from "./trusted-browsers";

const world = setUpWorld();

const trusting = (person) => person.trustBrowser();
const returning = async (person, token) =>
  ok(await signInWithPassword(world.ctx, person.email, person.password, { trustTokens: ["stale", token] }));
const standingOnReturn = async (person, token) => standingOf(world, await returning(person, token));

test("skips the challenge for 30 days, but never the password or step-up, and cancels no recovery", async () => {
  const person = await enrolledPerson(world);
  expect(ok(await person.answer(person.code())).trustToken).toBeUndefined();
  const token = await trusting(person);
  expect(await dump(world.url)).not.toContain(token);
  expect(codeOf(await signInWithPassword(world.ctx, person.email, "a wrong guess", { trustTokens: [token] }))).toBe(
    "password-wrong",
  );

  world.wait(30 * DAY - 1);
  await person.startRecovery();
  const session = await findSession(world.ctx, (await returning(person, token)).token);
  expect([session.standing, session.methods, isRecent(world.ctx, session), session.recoveryOpen]).toEqual([
    "full",
    ["password", "trusted-browser"],
    false,
    true,
  ]);
  world.wait(1);
  expect(await standingOnReturn(person, token)).toBe("pending");
});

test("is useless for another account, and is not given for a backup code", async () => {
  const [person, other] = [await enrolledPerson(world), await enrolledPerson(world)];
  expect(await standingOnReturn(other, await trusting(person))).toBe("pending");
  const answer = { kind: "backup-code", value: other.backupCodes[0] };
  expect(
    ok(await passChallenge(world.ctx, await other.enterPassword(), answer, { trust: true })).trustToken,
  ).toBeUndefined();
});

test.each([
  [
    "revoking it",
    async (person) =>
      distrustBrowser(world.ctx, await person.signIn(), (await trustedBrowsersOf(world.ctx, person.id))[0].id),
  ],
  [
    "a password change",
    async (person) => changePassword(world.ctx, await person.signIn(), (person.password = "a different phrase")),
  ],
  ["a password reset", (person) => person.resetPassword()],
  ["a factor change", async (person) => addSecurityKey(world, await person.signIn())],
  [
    "a recovery",
    async (person) => person.startRecovery().then(async () => person.redeem(await person.waitOutRecovery())),
  ],
])("ends, with its session, at %s", async (_, change) => {
  const person = await enrolledPerson(world);
  const token = await trusting(person);
  const session = await returning(person, token);
  await change(person);
  expect([await standingOf(world, session), await standingOnReturn(person, token)]).toEqual(["ended", "pending"]);
});

test("ends at once when a team forbids it, or on joining one that does", async () => {
  const team = await newTeam(world);
  const [member, joiner] = [await team.add(await enrolledPerson(world)), await enrolledPerson(world)];
  const [members, joiners] = [await trusting(member), await trusting(joiner)];
  const sessions = [await returning(member, members), await returning(joiner, joiners)];
  await team.setPolicy({ trustedBrowsers: false });
  await team.add(joiner);
  for (const session of sessions) expect(await standingOf(world, session)).toBe("ended");
  expect([
    await standingOnReturn(member, members),
    await standingOnReturn(joiner, joiners),
    await trusting(member),
  ]).toEqual(["pending", "pending", undefined]);
});

test("is not given while backup codes are unsaved, since the session would be shown a set", async () => {
  const person = await newPerson(world);
  await person.connectApp(await person.signIn());
  expect(await trusting(person)).toBeUndefined();
});

test("ends a session with the trust that it rests on", async () => {
  const person = await enrolledPerson(world);
  const { trustToken } = ok(
    await passChallenge(
      world.ctx,
      await person.enterPassword(),
      { kind: "totp", value: person.code() },
      { trust: true },
    ),
  );
  world.wait(30 * DAY - MINUTE);
  const ticket = ok(await signInWithPassword(world.ctx, person.email, person.password, { trustTokens: [trustToken] }));
  expect(await standingOf(world, ticket)).toBe("full");
  world.wait(MINUTE);
  expect(await standingOf(world, ticket)).toBe("ended");
});
