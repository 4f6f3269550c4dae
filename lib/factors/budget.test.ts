import { after, DAY, HOUR, MINUTE } from "@/lib/platform/clock";
import { passChallenge } from "@/lib/sign-in/second-factor/challenge";
import { enrolledPerson } from "@/test/people";
import { codeOf, ok, setUpWorld, tally, times } from "@/test/world";
import { expect, test } from "vitest";

const world = setUpWorld();

async function guess(person, count) {
  const pending = await person.enterPassword();
  let last;
  for (let made = 0; made < count; made++)
    last = await passChallenge(world.ctx, pending, { kind: "totp", value: person.wrongCode() });
  return last;
}

test("counts down across sign-ins, then locks out even the right code", async () => {
  const person = await enrolledPerson(world);
  for (const left of [4, 3, 2, 1]) expect((await guess(person, 1)).attempts).toEqual({ left, of: 5 });
  const locked = { ok: false, code: "locked", until: after(world.ctx.clock(), 5 * MINUTE) };
  expect(await guess(person, 1)).toEqual(locked);
  world.wait(5 * MINUTE - 1);
  expect(await person.answer(person.code())).toEqual(locked);
  world.wait(1);
  ok(await person.answer(person.code()));
});

test("tells the owner of a lock once", async () => {
  const person = await enrolledPerson(world);
  await guess(person, 8);
  expect(await world.takeSubjects(person.email)).toEqual(["Too many wrong codes for your Sallyport account"]);
  expect(await person.events()).toContain("two-factor.locked");
});

test("lengthens the lock on repeats, and starts afresh after a success", async () => {
  const person = await enrolledPerson(world);
  for (const length of [5 * MINUTE, 15 * MINUTE, HOUR, 4 * HOUR, DAY, DAY]) {
    expect((await guess(person, 5)).until).toEqual(after(world.ctx.clock(), length));
    world.wait(length);
  }
  ok(await person.answer(person.code()));
  expect((await guess(person, 5)).until).toEqual(after(world.ctx.clock(), 5 * MINUTE));
});

test("accepts a right code as the fifth attempt, and restores all five", async () => {
  const person = await enrolledPerson(world);
  await guess(person, 4);
  ok(await person.answer(person.code()));
  expect((await guess(person, 1)).attempts.left).toBe(4);
});

test("counts over any five minutes, not over fixed ones", async () => {
  const person = await enrolledPerson(world);
  await guess(person, 1);
  world.wait(4 * MINUTE);
  await guess(person, 3);
  world.wait(2 * MINUTE);
  expect((await guess(person, 1)).attempts.left).toBe(1);
});

test("evaluates five of fifty parallel guesses", async () => {
  const person = await enrolledPerson(world);
  const pendings = await times(5, () => person.enterPassword());
  let opened = 0;
  const { keyring } = world.ctx;
  const ctx = { ...world.ctx, keyring: { ...keyring, open: (...args) => (opened++, keyring.open(...args)) } };
  const outcomes = await times(50, (index) =>
    passChallenge(ctx, pendings[index % 5], { kind: "totp", value: person.wrongCode() }),
  );
  expect(tally(outcomes)).toEqual({ "code-wrong": 4, locked: 46 });
  expect(opened).toBe(5);
});

test("charges nothing for what cannot be a code", async () => {
  const person = await enrolledPerson(world);
  for (const typed of ["", "12345", "1234567", "abcdef", "12345x"])
    expect(codeOf(await person.answer(typed))).toBe("not-a-code");
  expect(codeOf(await person.answer(person.backupCodes[0]))).toBe("backup-code-in-wrong-form");
  expect((await guess(person, 1)).attempts.left).toBe(4);
});

test("stops at 100 wrong codes in 30 days, whatever succeeded between, until they age out", async () => {
  const person = await enrolledPerson(world);
  const ceiling = { ok: false, code: "guess-ceiling", until: after(world.ctx.clock(), 30 * DAY) };
  for (let round = 0; round < 24; round++) {
    await guess(person, 4);
    await person.signIn();
  }
  expect((await guess(person, 3)).attempts.left).toBe(1);
  expect(await guess(person, 1)).toEqual(ceiling);

  world.wait(29 * DAY);
  ok(await person.answer(person.backupCodes[0], "backup-code"));
  expect(await person.answer(person.code())).toEqual(ceiling);
  world.wait(ceiling.until - world.ctx.clock());
  ok(await person.answer(person.code()));
});

test("lets a backup code past a lock", async () => {
  const person = await enrolledPerson(world);
  await guess(person, 5);
  ok(await person.answer(person.backupCodes[0], "backup-code"));
});
