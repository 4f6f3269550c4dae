import { passChallenge } from "@/lib/sign-in/second-factor/challenge";
import { enrolledPerson, newPerson } from "@/test/people";
import { codeOf, ok, setUpWorld, tally, times } from "@/test/world";
import fc from "fast-check";
import { expect, test } from "vitest";
import { parseBackupCode } from "./format";
import { backupCodesLeft, drawSet } from "./sets";

const world = setUpWorld();
const answer = (pending, value) => passChallenge(world.ctx, pending, { kind: "backup-code", value });
const WRONG = "AAAA-BBBB-CCCC-DDDD";

test("draws ten different codes of 16 Crockford characters, under bcrypt with one salt", async () => {
  const { codes, hashes, salt } = await drawSet(world.ctx);
  expect(new Set(codes).size).toBe(10);
  for (const code of codes) expect(code).toMatch(/^[0-9A-HJKMNP-TV-Z]{4}(-[0-9A-HJKMNP-TV-Z]{4}){3}$/);
  expect(salt).toMatch(/^\$2b\$05\$/);
  for (const hash of hashes) expect(hash.slice(0, salt.length)).toBe(salt);
});

test("draws a set without a turn in the line for passwords", async () => {
  const hashing = { ...world.ctx.hashing, inTurn: () => expect.unreachable("It took a password's turn.") };
  expect((await drawSet({ ...world.ctx, hashing })).hashes).toHaveLength(10);
});

test("ignores case, spaces and dashes, and forgives O, I and L", () => {
  fc.assert(
    fc.property(
      fc.stringMatching(/^[0-9A-HJKMNP-TV-Z]{16}$/),
      fc.constantFrom("", " ", "-", " – "),
      fc.constantFrom("i", "l", "I", "L"),
      (code, gap, one) => {
        const typed = ` ${code.match(/..../g).join(gap).toLowerCase().replaceAll("0", "o").replaceAll("1", one)}\n`;
        expect(parseBackupCode(typed)).toBe(code);
      },
    ),
  );
});

test("accepts a code once, counts it, and tells the owner", async () => {
  const person = await enrolledPerson(world);
  ok(await person.answer(person.backupCodes[3], "backup-code"));
  expect(codeOf(await person.answer(person.backupCodes[3], "backup-code"))).toBe("backup-code-used");
  expect(await backupCodesLeft(world.ctx, person.id)).toBe(9);
  expect(await world.takeSubjects(person.email)).toEqual(["A backup code was used on your Sallyport account"]);
});

test("gives twenty parallel uses of one code one session", async () => {
  const person = await enrolledPerson(world);
  const pendings = await times(20, () => person.enterPassword());
  const outcomes = await Promise.all(pendings.map((pending) => answer(pending, person.backupCodes[0])));
  expect(tally(outcomes)).toEqual({ accepted: 1, "backup-code-used": 19 });
});

test("gives a sign-in five tries, even in parallel, and never locks the account", async () => {
  const person = await enrolledPerson(world);
  const pending = await person.enterPassword();
  expect(codeOf(await answer(pending, "short"))).toBe("not-a-backup-code");
  expect(codeOf(await answer(pending, "123 456"))).toBe("app-code-in-wrong-form");
  await times(20, () => answer(pending, WRONG));
  expect(await world.ctx.db.attempt.count({ where: { userId: person.id, kind: "backup-code" } })).toBe(5);
  expect(codeOf(await answer(pending, person.backupCodes[0]))).toBe("backup-tries-spent");

  ok(await passChallenge(world.ctx, pending, { kind: "totp", value: person.code() }));
  ok(await person.answer(person.backupCodes[0], "backup-code"));
});

test("refuses another account's code", async () => {
  const other = await enrolledPerson(world);
  const person = await newPerson(world);
  await person.connectApp(await person.enterPassword());
  expect(codeOf(await person.answer(other.backupCodes[0], "backup-code"))).toBe("no-backup-codes");
});
