import { budgetStatus } from "@/lib/factors/budget";
import { endSessionsOf } from "@/lib/operator/users";
import { signInWithPassword } from "@/lib/sign-in/password/password";
import { byCommand } from "@/test/actors";
import { enrolledPerson, standingOf } from "@/test/people";
import { codeOf, ok, setUpWorld, tally, times } from "@/test/world";
import { expect, test } from "vitest";
import { passChallenge } from "./challenge";

const world = setUpWorld();
const held = (session) => ({ held: { session, token: session.token } });

test("a password in a second tab carries the same user's session on, and nobody else's", async () => {
  const [person, other] = [await enrolledPerson(world), await enrolledPerson(world)];
  const session = await person.signIn();
  const again = (who, password = who.password) => signInWithPassword(world.ctx, who.email, password, held(session));
  expect(await again(person)).toMatchObject({ token: session.token });
  expect(codeOf(await again(person, "not the password"))).toBe("password-wrong");
  expect(await standingOf(world, ok(await again(other)))).toBe("pending");
  ok(await endSessionsOf(byCommand(world.ctx), person.id));
  expect(await standingOf(world, ok(await again(person)))).toBe("pending");
});

test("a password in a second tab leaves a recovery's session as it is", async () => {
  const person = await enrolledPerson(world);
  await person.startRecovery();
  const recovering = await person.redeem(await person.waitOutRecovery());
  expect(
    await standingOf(world, ok(await signInWithPassword(world.ctx, person.email, person.password, held(recovering)))),
  ).toBe("recovering");
});

test("a double click costs one attempt, and its second half is never looked at", async () => {
  const person = await enrolledPerson(world);
  const pending = await person.enterPassword();
  const send = (value) => passChallenge(world.ctx, pending, { kind: "totp", value, showing: "one form" });
  expect(tally(await times(2, () => send(person.wrongCode())))).toEqual({ "code-wrong": 1, "sent-twice": 1 });
  expect(await budgetStatus(world.ctx, person.id)).toMatchObject({ left: 4 });
  // Another code under the same name is another guess.
  expect(await send(person.code(-3))).toMatchObject({ code: "code-expired", attempts: { left: 3 } });
});

test("a double click costs one try of a backup code too", async () => {
  const pending = await (await enrolledPerson(world)).enterPassword();
  const send = (value) => passChallenge(world.ctx, pending, { kind: "backup-code", value, showing: "one form" });
  expect(tally(await times(2, () => send("AAAA-AAAA-AAAA-AAAA")))).toEqual({ "backup-code-wrong": 1, "sent-twice": 1 });
  expect(await send("BBBB-BBBB-BBBB-BBBB")).toMatchObject({ attempts: { left: 3 } });
});

test("a used code is refused and costs nothing, but gives back no other attempt", async () => {
  const person = await enrolledPerson(world);
  await person.signIn();
  await person.answer(person.wrongCode());
  expect(tally(await times(6, () => person.answer(person.code())))).toEqual({ "code-already-used": 6 });
  expect(await budgetStatus(world.ctx, person.id)).toMatchObject({ left: 4 });
});

test("the mail about a lock says what happened, and only supposes a thief", async () => {
  const person = await enrolledPerson(world);
  await person.lockCodes();
  expect(await world.takeMail(person.email)).toMatchObject([
    {
      subject: "Too many wrong codes for your Sallyport account",
      closing: [expect.stringMatching(/^If this wasn't you, someone has your password/)],
    },
  ]);
});
