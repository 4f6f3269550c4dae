import { discardPendingKey } from "@/lib/factors/totp/pending-keys";
import { MINUTE } from "@/lib/platform/clock";
import { sweep } from "@/server/sweep";
import { newPerson, standingOf } from "@/test/people";
import { codeOf, ok, setUpWorld, tally, times } from "@/test/world";
import { expect, test } from "vitest";
import { acknowledgeBackupCodes, showBackupCodes } from "./backup-codes";
import { confirmKey, offerKey } from "./enrolment";

const world = setUpWorld();
const keyFor = async (session) => ok(await offerKey(world.ctx, session)).manualKey;

async function scanning() {
  const person = await newPerson(world);
  const session = await person.signIn();
  person.key = await keyFor(session);
  return { person, session };
}

test("turns nothing on without a right code, and keeps the key through typos and reloads", async () => {
  const { person, session } = await scanning();
  expect(person.key).toMatch(/^[A-Z2-7]{32}$/);
  expect(codeOf(await confirmKey(world.ctx, session, person.wrongCode()))).toBe("code-wrong");
  expect(codeOf(await confirmKey(world.ctx, session, person.code(-2)))).toBe("code-expired");
  expect(codeOf(await confirmKey(world.ctx, session, "12345"))).toBe("not-a-code");
  expect(await keyFor(session)).toBe(person.key);
  expect((await person.enterPassword()).standing).toBe("full");
  expect(await world.ctx.db.authenticator.count({ where: { userId: person.id } })).toBe(0);
});

test("moves the key at confirmation, ends other sessions, audits and tells the owner", async () => {
  const { person, session } = await scanning();
  const other = await person.signIn();
  ok(await confirmKey(world.ctx, session, person.code()));
  expect(await standingOf(world, other)).toBe("ended");
  expect(await standingOf(world, session)).toBe("must-save-codes");
  expect(await world.ctx.db.pendingKey.count({ where: { sessionId: session.id } })).toBe(0);
  expect(await person.events()).toContain("two-factor.enabled");
  expect(await world.takeSubjects(person.email)).toEqual(["Two-factor sign-in is on for your Sallyport account"]);
});

test("commits the change, its audit event and its mail together or not at all", async () => {
  const { person, session } = await scanning();
  const { keyring } = world.ctx;
  const seal = (plain, owner) => (owner.startsWith("mail:") ? keyring.seal(null, owner) : keyring.seal(plain, owner));
  await expect(confirmKey({ ...world.ctx, keyring: { ...keyring, seal } }, session, person.code())).rejects.toThrow();
  expect(await person.events()).not.toContain("two-factor.enabled");
  expect(await standingOf(world, session)).toBe("full");
  ok(await confirmKey(world.ctx, session, person.code()));
});

test("keeps a key from every other session", async () => {
  const { person } = await scanning();
  const other = await person.signIn();
  expect(await keyFor(other)).not.toBe(person.key);
  expect(codeOf(await confirmKey(world.ctx, other, person.code()))).toBe("code-wrong");
});

test("shows parallel first visits the same key, and lets one parallel confirmation win", async () => {
  const person = await newPerson(world);
  const session = await person.signIn();
  const keys = await times(5, () => keyFor(session));
  expect(new Set(keys).size).toBe(1);
  person.key = keys[0];
  expect(tally(await times(5, () => confirmKey(world.ctx, session, person.code()))).accepted).toBe(1);
});

test("leaves no password-only session behind when sign-ins race the confirmation", async () => {
  const { person, session } = await scanning();
  const racing = times(12, () => person.enterPassword());
  await person.enterPassword();
  ok(await confirmKey(world.ctx, session, person.code()));
  await racing;
  expect(await world.ctx.db.session.count({ where: { userId: person.id, stage: "full" } })).toBe(1);
});

test("drops a key on starting over", async () => {
  const { person, session } = await scanning();
  await discardPendingKey(world.ctx, session);
  expect(await keyFor(session)).not.toBe(person.key);
  expect(codeOf(await confirmKey(world.ctx, session, person.code()))).toBe("code-wrong");
});

test("refuses a key after 30 minutes, and sweeps it away", async () => {
  const { person, session } = await scanning();
  const rows = () => world.ctx.db.pendingKey.count({ where: { sessionId: session.id } });
  world.wait(29 * MINUTE);
  await sweep(world.ctx);
  expect(await rows()).toBe(1);
  world.wait(MINUTE);
  expect(codeOf(await confirmKey(world.ctx, session, person.code()))).toBe("key-expired");
  await sweep(world.ctx);
  expect(await rows()).toBe(0);
});

test("gives a fresh set to someone who left without acknowledging, and ends the session at acknowledgment", async () => {
  const { person, session } = await scanning();
  ok(await confirmKey(world.ctx, session, person.code()));
  const first = ok(await showBackupCodes(world.ctx, session));

  const later = await person.signIn();
  expect(later.standing).toBe("must-save-codes");
  const second = ok(await showBackupCodes(world.ctx, later));
  expect(codeOf(await person.answer(first.codes[0], "backup-code"))).toBe("backup-code-wrong");
  ok(await acknowledgeBackupCodes(world.ctx, later, second.setId));
  expect(await standingOf(world, later)).toBe("ended");

  const again = await person.signIn();
  expect(codeOf(await acknowledgeBackupCodes(world.ctx, again, first.setId))).toBe("codes-replaced");
  expect(codeOf(await showBackupCodes(world.ctx, again))).toBe("codes-replaced");
  ok(await person.answer(second.codes[0], "backup-code"));
});

test("takes no word for a set that another tab has called void", async () => {
  const { person, session } = await scanning();
  ok(await confirmKey(world.ctx, session, person.code()));
  const [voided, saved] = [
    ok(await showBackupCodes(world.ctx, session)),
    ok(await showBackupCodes(world.ctx, session)),
  ];
  expect(codeOf(await acknowledgeBackupCodes(world.ctx, session, voided.setId))).toBe("codes-replaced");
  ok(await acknowledgeBackupCodes(world.ctx, session, saved.setId));
  ok(await person.answer(saved.codes[0], "backup-code"));
  expect(codeOf(await person.answer(voided.codes[0], "backup-code"))).toBe("backup-code-wrong");
});
