import { HOUR, MINUTE, SECOND } from "@/lib/platform/clock";
import { signInWithPassword } from "@/lib/sign-in/password/password";
import { enrolledPerson, newPerson, standingOf } from "@/test/people";
import { codeOf, ok, setUpWorld, tally, times } from "@/test/world";
import { expect, test } from "vitest";
import { passChallenge } from "./challenge";
import { codeFormFor } from "./code-form";

const world = setUpWorld();
const answer = (pending, value) => passChallenge(world.ctx, pending, { kind: "totp", value });

test("gives a password alone nothing but the pending state", async () => {
  const person = await enrolledPerson(world);
  const outcome = ok(await signInWithPassword(world.ctx, person.email, person.password));
  expect(outcome.stage).toBe("pending-2fa");
  expect(Buffer.from(outcome.token, "base64url")).toHaveLength(32);
  expect(await standingOf(world, outcome)).toBe("pending");
});

test("refuses a right code with no pending sign-in behind it", async () => {
  const person = await enrolledPerson(world);
  expect(codeOf(await answer(undefined, person.code()))).toBe("session-ended");
  expect(codeOf(await answer(await person.signIn(), person.code(1)))).toBe("session-ended");
});

test.each([-1, 0, 1])("accepts the code of step T%i", async (steps) => {
  const person = await enrolledPerson(world);
  expect(await standingOf(world, ok(await person.answer(person.code(steps))))).toBe("full");
});

test.each([
  [-2, "code-expired"],
  [-11, "code-expired"],
  [-12, "code-wrong"],
  [2, "code-wrong"],
])("refuses the code of step T%i as %s, at the cost of an attempt", async (steps, code) => {
  const person = await enrolledPerson(world);
  expect(await person.answer(person.code(steps))).toEqual({ ok: false, code, attempts: { left: 4, of: 5 } });
});

test("refuses another account's code", async () => {
  const [person, other] = [await enrolledPerson(world), await enrolledPerson(world)];
  expect(codeOf(await person.answer(other.code()))).toBe("code-wrong");
});

test("refuses a used code at once, 30 s later and 61 s later", async () => {
  const person = await enrolledPerson(world);
  const code = person.code();
  ok(await person.answer(code));
  expect(codeOf(await person.answer(code))).toBe("code-already-used");
  world.wait(30 * SECOND);
  expect(codeOf(await person.answer(code))).toBe("code-already-used");
  world.wait(31 * SECOND);
  expect(codeOf(await person.answer(code))).toBe("code-expired");
});

test("refuses a code older than the last accepted one, even after the server's clock was set back", async () => {
  const person = await enrolledPerson(world);
  ok(await person.answer(person.code(1)));
  expect(codeOf(await person.answer(person.code()))).toBe("code-already-used");
  world.wait(-10 * MINUTE);
  expect(codeOf(await person.answer(person.code()))).toBe("code-already-used");
});

test("counts the code that confirmed the enrolment as used", async () => {
  const person = await newPerson(world);
  await person.enrol();
  expect(codeOf(await person.answer(person.code()))).toBe("code-already-used");
  ok(await person.answer(person.code(1)));
});

test("gives twenty parallel uses of one code one session", async () => {
  const person = await enrolledPerson(world);
  const pendings = await times(20, () => person.enterPassword());
  expect(tally(await Promise.all(pendings.map((pending) => answer(pending, person.code())))).accepted).toBe(1);
  expect(await world.ctx.db.session.count({ where: { userId: person.id, stage: "full" } })).toBe(1);
});

test("gives one pending sign-in one session, even with two right codes at once", async () => {
  const person = await enrolledPerson(world);
  const pending = await person.enterPassword();
  const outcomes = await Promise.all([answer(pending, person.code(-1)), answer(pending, person.code())]);
  expect(tally(outcomes)).toEqual({ accepted: 1, "session-ended": 1 });
});

test("upgrades only the browser that answered, and ends its pending token", async () => {
  const person = await enrolledPerson(world);
  const [mine, thiefs] = [await person.enterPassword(), await person.enterPassword()];
  ok(await answer(mine, person.code()));
  expect(await standingOf(world, mine)).toBe("ended");
  expect(await standingOf(world, thiefs)).toBe("pending");
});

test.each([
  [8, 240],
  [-6, -180],
  [120, 3600],
  [-600, -18000],
])("blames a clock %i steps off only at the second code, and signs nobody in", async (steps, offsetSeconds) => {
  const person = await enrolledPerson(world);
  expect(codeOf(await person.answer(person.code(steps)))).not.toBe("clock-off");
  expect(codeOf(await person.answer(person.code(steps)))).not.toBe("clock-off");
  world.wait(30 * SECOND);
  expect(await person.answer(person.code(steps))).toEqual({
    ok: false,
    code: "clock-off",
    offsetSeconds,
    attempts: { left: 2, of: 5 },
  });
});

test("does not blame the clock for two codes with different offsets", async () => {
  const person = await enrolledPerson(world);
  await person.answer(person.code(4));
  expect(codeOf(await person.answer(person.code(9)))).toBe("code-wrong");
});

test("ends a pending sign-in after 10 minutes, and spends no code on it", async () => {
  const person = await enrolledPerson(world);
  const pending = await person.enterPassword();
  world.wait(10 * MINUTE - 1);
  expect(await standingOf(world, pending)).toBe("pending");
  world.wait(1);
  expect(codeOf(await answer(pending, person.code()))).toBe("session-ended");
  ok(await person.answer(person.code()));
});

test("ends a session after an idle hour, and after 24 hours however busy", async () => {
  const person = await newPerson(world);
  const [idle, busy] = [await person.signIn(), await person.signIn()];
  for (let halfHours = 1; halfHours < 48; halfHours++) {
    world.wait(HOUR / 2);
    expect(await standingOf(world, busy)).toBe("full");
    if (halfHours === 2) expect(await standingOf(world, idle)).toBe("ended");
  }
  world.wait(HOUR / 2);
  expect(await standingOf(world, busy)).toBe("ended");
});

test("logs each attempt with its time, address and outcome", async () => {
  const person = await enrolledPerson(world);
  const pending = await person.enterPassword();
  await answer(pending, person.wrongCode());
  await answer(pending, person.code());
  const where = { userId: person.id, at: world.ctx.clock(), address: "203.0.113.7" };
  expect(await world.ctx.db.attempt.findMany({ where, orderBy: { id: "asc" } })).toMatchObject([
    { kind: "password", outcome: "accepted" },
    { kind: "totp", outcome: "code-wrong" },
    { kind: "totp", outcome: "accepted" },
  ]);
});

test("shows no countdown to someone whose imported key has a period of its own", async () => {
  const person = await enrolledPerson(world);
  const form = { ctx: world.ctx, session: await person.enterPassword() };
  expect((await codeFormFor(form)).app.countdown).toBe(true);
  await world.ctx.db.authenticator.updateMany({ where: { userId: person.id }, data: { periodSeconds: 60 } });
  expect((await codeFormFor(form)).app.countdown).toBe(false);
});
