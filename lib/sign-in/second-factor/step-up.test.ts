import { assertionOptions } from "@/lib/factors/passkeys/assertion";
import { MINUTE } from "@/lib/platform/clock";
import { findSession } from "@/lib/sign-in/current-session";
import { signInWithPassword } from "@/lib/sign-in/password/password";
import { isRecent, isRecentEnoughToEnrol } from "@/lib/sign-in/standing";
import { enrolledPerson, newPerson, sessionsIn, standingOf } from "@/test/people";
import { addSecurityKey } from "@/test/security-key";
import { codeOf, ok, setUpWorld, times } from "@/test/world";
import { expect, test } from "vitest";
import { addFactor, stepUp } from "./step-up";

const world = setUpWorld();
const confirm = (session, password, value, kind = "totp") => stepUp(world.ctx, session, password, { kind, value });

test("renews the proof under a new token, with both the password and a code", async () => {
  const person = await enrolledPerson(world);
  const session = await person.signIn();
  world.wait(20 * MINUTE);
  expect(isRecent(world.ctx, session)).toBe(false);
  expect(codeOf(await confirm(session, "not the password", person.code()))).toBe("own-password-wrong");
  expect(codeOf(await confirm(session, person.password, ""))).toBe("not-a-code");

  const renewed = await findSession(world.ctx, ok(await confirm(session, person.password, person.code())).token);
  expect([renewed.id, isRecent(world.ctx, renewed)]).toEqual([session.id, true]);
  expect(await standingOf(world, session)).toBe("ended");
});

test("shares the replay rule and the budget with sign-in", async () => {
  const person = await enrolledPerson(world);
  const session = await person.signIn();
  expect(codeOf(await confirm(session, person.password, person.code()))).toBe("code-already-used");
  await times(5, () => confirm(session, person.password, person.wrongCode()));
  expect(codeOf(await person.answer(person.code(1)))).toBe("locked");
  ok(await confirm(session, person.password, person.backupCodes[0], "backup-code"));
});

test("takes the password alone only from an account with no factor", async () => {
  const person = await newPerson(world);
  const session = await person.signIn();
  ok(await confirm(session, person.password, ""));
  expect(isRecent(world.ctx, { ...session, enrolled: true })).toBe(false);
});

test("is no way round the challenge", async () => {
  const person = await enrolledPerson(world);
  expect(codeOf(await confirm(await person.enterPassword(), person.password, person.code()))).toBe("session-ended");
});

test("gives someone who came in by backup code 40 minutes to replace the authenticator, and no longer for anything else", async () => {
  const person = await enrolledPerson(world);
  const session = await findSession(world.ctx, ok(await person.answer(person.backupCodes[0], "backup-code")).token);
  world.wait(39 * MINUTE);
  expect([isRecentEnoughToEnrol(world.ctx, session), isRecent(world.ctx, session)]).toEqual([true, false]);
  expect(isRecentEnoughToEnrol(world.ctx, { ...session, methods: ["password", "totp"] })).toBe(false);
  world.wait(MINUTE);
  expect(isRecentEnoughToEnrol(world.ctx, session)).toBe(false);
});

test("takes the factor alone for ten minutes after the password, and only one that the session lacks", async () => {
  const person = await enrolledPerson(world);
  const key = await addSecurityKey(world, await person.signIn());
  const [sessionOf, trustTokens] = [sessionsIn(world), [await person.trustBrowser()]];
  const trusted = async () =>
    sessionOf(await signInWithPassword(world.ctx, person.email, person.password, { trustTokens }));
  const byCode = (session) => addFactor(world.ctx, session, { kind: "totp", value: person.code() });
  const byKey = async (session) =>
    addFactor(world.ctx, session, { kind: "passkey", value: key.get(await assertionOptions(world.ctx, session)) });

  const late = await trusted();
  world.wait(10 * MINUTE);
  expect(codeOf(await byCode(late))).toBe("first-step-old");
  expect(codeOf(await byCode(await person.enterPassword()))).toBe("session-ended");

  const withCode = await sessionOf(await byCode(await trusted()));
  expect([withCode.methods, isRecent(world.ctx, withCode)]).toEqual([["password", "totp"], true]);
  world.wait(MINUTE);
  expect(codeOf(await byCode(withCode))).toBe("first-step-old");
  const withKey = await sessionOf(await byKey(withCode));
  expect(withKey).toMatchObject({ methods: ["password", "passkey"], provedAt: withCode.provedAt });
  expect([codeOf(await byCode(withKey)), codeOf(await byKey(withKey))]).toEqual(["first-step-old", "first-step-old"]);
});
