import { setDisabled } from "@/lib/operator/users";
import { DAY, MINUTE } from "@/lib/platform/clock";
import { sendDueReminders } from "@/lib/policy/mandates/reminders";
import { openRecovery } from "@/lib/recovery/status";
import { confirmKey, confirmPasskey } from "@/lib/self-service/enrolment";
import { removeDevice } from "@/lib/self-service/factors";
import { changePassword } from "@/lib/self-service/password";
import { signInWithPasskey } from "@/lib/sign-in/passkey/passkey";
import { passChallenge } from "@/lib/sign-in/second-factor/challenge";
import { stepUp } from "@/lib/sign-in/second-factor/step-up";
import { setTeamPolicy } from "@/lib/teams/policy";
import { byCommand } from "@/test/actors";
import { enrolledPerson, newPerson, sessionsIn, standingOf } from "@/test/people";
import { addSecurityKey, answerWithKey, newSecurityKey, signInWithKey } from "@/test/security-key";
import { newTeam } from "@/test/teams";
import { codeOf, ok, setUpWorld, tally, times } from "@/test/world";
import { generateKeyPairSync } from "node:crypto";
import { expect, test } from "vitest";
import { devicesOf } from "../kinds";
import { assertionOptions } from "./assertion";
import { registrationOptions } from "./registration";

const world = setUpWorld();
const browser = (browserToken = "browser") => world.from({ browserToken });
const alone = (key, quirks?) => signInWithKey(world, key, quirks);
const answer = (pending, value) => passChallenge(world.ctx, pending, { kind: "passkey", value });
const sessionOf = sessionsIn(world);

async function withKey() {
  const person = await enrolledPerson(world);
  return { person, key: await addSecurityKey(world, await person.signIn()) };
}

test("as a first factor, brings backup codes, the acknowledgment and the end of other sessions", async () => {
  const person = await newPerson(world);
  const [session, other] = [await person.signIn(), await person.signIn()];
  const key = await addSecurityKey(world, session);
  expect([await standingOf(world, session), await standingOf(world, other)]).toEqual(["must-save-codes", "ended"]);
  await person.saveCodes(session);
  expect([await standingOf(world, session), (await person.enterPassword()).standing]).toEqual(["ended", "pending"]);
  expect(await sessionOf(await answerWithKey(world, person, key))).toMatchObject({
    standing: "full",
    methods: ["password", "passkey"],
  });
  expect(await devicesOf(world.ctx, person.id)).toMatchObject([{ kind: "passkey", name: "Firefox on Windows" }]);
});

test("refuses a registration from another origin, for another session, or twice", async () => {
  const [session, other] = [await (await newPerson(world)).signIn(), await (await newPerson(world)).signIn()];
  const key = newSecurityKey();
  const { options } = await registrationOptions(world.ctx, session, false);
  expect(codeOf(await confirmPasskey(world.ctx, session, key.create(options, { origin: "https://evil.test" })))).toBe(
    "passkey-refused",
  );
  expect(codeOf(await confirmPasskey(world.ctx, other, key.create(options)))).toBe("passkey-expired");
  expect(tally(await times(3, () => confirmPasskey(world.ctx, session, key.create(options)))).accepted).toBe(1);
  expect(
    codeOf(
      await confirmPasskey(world.ctx, other, key.create((await registrationOptions(world.ctx, other, false)).options)),
    ),
  ).toBe("passkey-taken");
});

test("refuses a replayed assertion, even from a synced passkey that keeps no count", async () => {
  const { key } = await withKey();
  const assertion = key.get(await assertionOptions(browser(), undefined), { counter: 0 });
  expect(tally(await times(10, () => signInWithPasskey(browser(), assertion)))).toEqual({
    accepted: 1,
    "passkey-expired": 9,
  });
});

test("ties a challenge to the browser or session that asked, and to ten minutes", async () => {
  const { person, key } = await withKey();
  const [pending, thiefs] = [await person.enterPassword(), await person.enterPassword()];
  const second = key.get(await assertionOptions(world.ctx, pending));
  expect(codeOf(await answer(thiefs, second))).toBe("passkey-expired");
  expect(codeOf(await signInWithPasskey(browser(), second))).toBe("passkey-expired");

  const first = key.get(await assertionOptions(browser(), undefined));
  for (const token of ["another", null])
    expect(codeOf(await signInWithPasskey(browser(token), first))).toBe("passkey-expired");
  world.wait(10 * MINUTE);
  expect(codeOf(await signInWithPasskey(browser(), first))).toBe("passkey-expired");
});

test("refuses another user's passkey", async () => {
  const [{ person }, { key }] = [await withKey(), await withKey()];
  expect(codeOf(await answerWithKey(world, person, key))).toBe("passkey-unknown");
});

test.each([
  ["another origin", { origin: "http://localhost:3001" }],
  ["another site's id", { rpId: "evil.test" }],
  ["another key's signature", { signer: generateKeyPairSync("ec", { namedCurve: "P-256" }).privateKey }],
  ["a counter that stands still", { counter: 1 }],
  ["a counter that went back to 0", { counter: 0 }],
])("refuses %s", async (_, quirks) => {
  const { person, key } = await withKey();
  ok(await answerWithKey(world, person, key));
  expect(codeOf(await answerWithKey(world, person, key, quirks))).toBe("passkey-refused");
  ok(await answerWithKey(world, person, key));
});

test.each(["", "null", "{", '{"id":{"not":""}}', '{"id":"\\u0000"}'])(
  "refuses the answer %j without a fault",
  async (value) => {
    expect(codeOf(await signInWithPasskey(browser(), value))).toBe("passkey-unknown");
  },
);

test("signs in alone only with user verification, and never to a disabled account", async () => {
  const { person, key } = await withKey();
  expect(codeOf(await alone(key, { verified: false }))).toBe("passkey-needs-password");
  ok(await answerWithKey(world, person, key, { verified: false }));
  expect(await sessionOf(await alone(key))).toMatchObject({ standing: "full", methods: ["passkey"] });
  ok(await setDisabled(byCommand(world.ctx), person.id, true));
  expect(codeOf(await alone(key))).toBe("account-disabled");
});

test("after a password reset, signs in alone only once it has been used with the new password", async () => {
  const { person, key } = await withKey();
  const thiefs = await addSecurityKey(world, await person.signIn());
  await person.resetPassword();
  expect(codeOf(await alone(key))).toBe("passkey-needs-password");
  ok(await answerWithKey(world, person, key));
  expect([codeOf(await alone(key)), codeOf(await alone(thiefs))]).toEqual(["accepted", "passkey-needs-password"]);
});

test("passes a lock, cancels a recovery, and is removed by one that is completed", async () => {
  const { person, key } = await withKey();
  await person.lockCodes();
  await person.startRecovery();
  ok(await alone(key));
  expect(await openRecovery(world.ctx, person.id)).toBeNull();

  await person.startRecovery();
  await addSecurityKey(world, await person.redeem(await person.waitOutRecovery()));
  expect(codeOf(await alone(key))).toBe("passkey-unknown");
  expect(await devicesOf(world.ctx, person.id)).toMatchObject([{ kind: "passkey" }]);
});

test("under a team's mandate, leads app and backup codes to passkey enrolment alone, and then refuses app codes", async () => {
  const team = await newTeam(world);
  const person = await team.add(await enrolledPerson(world));
  const mandate = { passkeysRequired: true, passkeyGraceDays: 2 };
  expect(codeOf(await setTeamPolicy(world.ctx, await team.member(), mandate))).toBe("admin-needs-passkey");
  await addSecurityKey(world, await team.owner.signIn());
  await team.setPolicy(mandate);
  await sendDueReminders(world.ctx);
  expect(await world.takeSubjects(person.email)).toEqual(["Set up a passkey within 2 days"]);
  expect((await team.owner.signIn()).standing).toBe("full");

  world.wait(2 * DAY);
  expect(codeOf(await team.owner.answer(team.owner.code()))).toBe("passkey-required");
  const session = await person.signIn();
  expect(session.standing).toBe("must-enrol");
  expect(codeOf(await confirmKey(world.ctx, session, "000000"))).toBe("passkey-required");
  const key = await addSecurityKey(world, session);
  expect(await standingOf(world, session)).toBe("full");

  expect(await standingOf(world, ok(await person.answer(person.backupCodes[0], "backup-code")))).toBe("must-enrol");
  const proved = await sessionOf(await answerWithKey(world, person, key));
  expect(codeOf(await stepUp(world.ctx, proved, person.password, { kind: "totp", value: person.code(1) }))).toBe(
    "passkey-required",
  );
  expect(codeOf(await removeDevice(world.ctx, proved, (await devicesOf(world.ctx, person.id))[0].id))).toBe(
    "last-passkey",
  );
});

test("does not let a key that had no PIN sign in alone, nor any passkey after a password change", async () => {
  const { person, key } = await withKey();
  const pinless = await addSecurityKey(world, await person.signIn(), { verified: false });
  ok(await answerWithKey(world, person, pinless, { verified: false }));
  expect([codeOf(await alone(pinless)), codeOf(await alone(key))]).toEqual(["passkey-needs-password", "accepted"]);
  ok(await changePassword(world.ctx, await person.signIn(), "a different phrase"));
  expect(codeOf(await alone(key))).toBe("passkey-needs-password");
});

test("gives each prompt five minutes", async () => {
  const session = await (await newPerson(world)).signIn();
  const prompts = [
    ok(await registrationOptions(world.ctx, session, false)).options,
    await assertionOptions(world.ctx, undefined),
  ];
  expect(prompts.map(({ timeout }) => timeout)).toEqual([300_000, 300_000]);
});

test("makes each challenge anew, of 256 bits", async () => {
  const challenges = (await times(5, () => assertionOptions(browser(), undefined))).map(({ challenge }) => challenge);
  expect(new Set(challenges).size).toBe(5);
  for (const challenge of challenges) expect(Buffer.from(challenge, "base64url")).toHaveLength(32);
});
