import { isKnownBrowserSql } from "@/lib/accounts/known-browsers";
import { peekLink } from "@/lib/accounts/links";
import { holdsFor } from "@/lib/factors/enrolled";
import { DAY, HOUR, MINUTE } from "@/lib/platform/clock";
import { hashToken } from "@/lib/platform/keys/tokens";
import { fileReview } from "@/lib/recovery/reviews/reviews";
import { recoveryStatus } from "@/lib/recovery/status";
import { findSession } from "@/lib/sign-in/current-session";
import { signInWithPassword } from "@/lib/sign-in/password/password";
import { enrolledPerson, newPerson, standingOf } from "@/test/people";
import { dump } from "@/test/sql";
import { codeOf, newEmail, ok, setUpWorld, tally, times } from "@/test/world";
import { expect, test } from "vitest";
import { revokeSessions, setLegalName } from "./account";
import { renewBackupCodes } from "./backup-codes";
import { deleteAccount } from "./delete-account";
import { confirmEmailChange, requestEmailChange, undoEmailChange } from "./email";
import { offerKey } from "./enrolment";
import { turnOffTwoFactor } from "./factors";
import { changePassword, requestPasswordReset, resetPassword } from "./password";

const world = setUpWorld();
const NEW_PASSWORD = "a different phrase";

const changes = {
  password: async (person, session) => {
    ok(await changePassword(world.ctx, session, NEW_PASSWORD));
    person.password = NEW_PASSWORD;
  },
  authenticator: (person, session) => person.connectApp(session),
  "backup codes": async (_, session) => ok(await renewBackupCodes(world.ctx, session)),
  "2FA to off": async (_, session) => ok(await turnOffTwoFactor(world.ctx, session)),
};

test.each(Object.keys(changes))(
  "changing %s ends other sessions, voids what is open, and sends a full notice",
  async (what) => {
    const person = await enrolledPerson(world);
    const undo = await person.moveTo(newEmail());
    const [session, other] = [await person.signIn(), await person.signIn()];
    await person.startRecovery();
    const pending = await person.enterPassword();
    ok(
      await fileReview(world.ctx, pending, {
        contactEmail: newEmail(),
        statement: "Lost.",
        document: Buffer.from("%PDF-1.7"),
      }),
    );
    ok(await requestPasswordReset(world.ctx, person.email));
    await world.takeMail(person.email);

    await changes[what](person, session);
    expect([await standingOf(world, other), await standingOf(world, pending)]).toEqual(["ended", "ended"]);
    expect(await standingOf(world, session)).not.toBe("ended");
    expect(await recoveryStatus(world.ctx, person.id)).toEqual({ recovery: null, review: null });
    expect(await world.ctx.db.link.findMany({ where: { userId: person.id } })).toMatchObject([
      { tokenHash: hashToken(undo) },
    ]);

    const notice = (await world.takeMail(person.email)).find(({ subject }) => !subject.includes("cancelled"));
    expect(notice.facts).toEqual({
      Account: person.email,
      When: expect.stringMatching(/^Jan 1, 2030, 12:01\sPM UTC$/),
      From: "Firefox on Windows, 203.0.113.7",
    });
    expect(notice.closing[0]).toMatch(/^If this wasn't you, .*forgot-password/);
  },
);

test("makes no change for a session that ended after its guard let it through", async () => {
  const person = await enrolledPerson(world);
  const [thief, owner] = [await person.signIn(), await person.signIn()];
  ok(await revokeSessions(world.ctx, owner, thief.id));
  for (const change of [changePassword, turnOffTwoFactor, renewBackupCodes, deleteAccount]) {
    expect(codeOf(await change(world.ctx, thief, NEW_PASSWORD))).toBe("session-ended");
  }
});

test("keeps the old authenticator until the new one is confirmed, and the backup codes after", async () => {
  const person = await enrolledPerson(world);
  const session = await person.signIn();
  ok(await offerKey(world.ctx, session));
  await person.signIn();

  const oldCode = person.code(1);
  await person.connectApp(session);
  expect(codeOf(await person.answer(oldCode))).toBe("code-wrong");
  expect((await person.signIn()).standing).toBe("full");
  ok(await person.answer(person.backupCodes[0], "backup-code"));
});

test("kills old backup codes at once, and stays signed in after the new ones are saved", async () => {
  const person = await enrolledPerson(world);
  const session = await person.signIn();
  ok(await renewBackupCodes(world.ctx, session));
  expect((await person.answer(person.backupCodes[0], "backup-code")).ok).toBe(false);
  expect(await standingOf(world, session)).toBe("must-save-codes");
  await person.saveCodes(session);
  expect(await standingOf(world, session)).toBe("full");
});

test("keeps an operator from turning 2FA off", async () => {
  const person = await enrolledPerson(world);
  await person.set({ operator: true });
  expect(codeOf(await turnOffTwoFactor(world.ctx, await person.signIn()))).toBe("operator-needs-2fa");
});

test("revokes nobody else's session", async () => {
  const [mine, theirs] = [await (await newPerson(world)).signIn(), await (await newPerson(world)).signIn()];
  ok(await revokeSessions(world.ctx, mine, theirs.id));
  ok(await revokeSessions(world.ctx, mine));
  expect([await standingOf(world, mine), await standingOf(world, theirs)]).toEqual(["full", "full"]);
});

test("clears the guess ceiling at a password change, and not at a reset", async () => {
  const person = await enrolledPerson(world);
  await world.ctx.db.codeBudget.create({
    data: { userId: person.id, recent: [], month: Array(100).fill(world.ctx.clock()) },
  });
  await person.resetPassword("one more phrase");
  expect(codeOf(await person.answer(person.code()))).toBe("guess-ceiling");
  await changes.password(
    person,
    await findSession(world.ctx, ok(await person.answer(person.backupCodes[0], "backup-code")).token),
  );
  ok(await person.answer(person.code()));
});

test("a reset ends all sessions, works once, and neither skips the second factor nor lifts its lock", async () => {
  const person = await enrolledPerson(world);
  const session = await person.signIn();
  await person.lockCodes();
  ok(await requestPasswordReset(world.ctx, person.email));
  const token = await world.takeToken(person.email, "/reset-password");
  expect(tally(await times(6, () => resetPassword(world.ctx, token, NEW_PASSWORD)))).toEqual({
    accepted: 1,
    "link-dead": 5,
  });

  expect(await standingOf(world, session)).toBe("ended");
  expect(codeOf(await signInWithPassword(world.ctx, person.email, person.password))).toBe("password-wrong");
  person.password = NEW_PASSWORD;
  expect((await person.enterPassword()).standing).toBe("pending");
  expect(codeOf(await person.answer(person.code(1)))).toBe("locked");
});

test("a reset answers an unknown address alike, and takes no other kind of link", async () => {
  const email = newEmail();
  expect(await requestPasswordReset(world.ctx, email)).toEqual({ ok: true, email });
  expect(JSON.stringify(await world.takeMail(email))).not.toContain("token");
  const undo = await (await newPerson(world)).moveTo(newEmail());
  expect(codeOf(await resetPassword(world.ctx, undo, NEW_PASSWORD))).toBe("link-dead");
});

test("changes the address only when the new one confirms, and tells only that one that it is taken", async () => {
  const [person, other] = [await newPerson(world), await newPerson(world)];
  const session = await person.signIn();
  const [typo, address] = [newEmail(), newEmail()];
  ok(await requestEmailChange(world.ctx, session, other.email));
  expect(JSON.stringify(await world.takeMail(other.email))).not.toContain("token");
  ok(await requestEmailChange(world.ctx, session, typo));
  ok(await requestEmailChange(world.ctx, session, address));
  expect(codeOf(await confirmEmailChange(world.ctx, await world.takeToken(typo, "/email/confirm")))).toBe("link-dead");

  ok(await requestPasswordReset(world.ctx, person.email));
  const reset = await world.takeToken(person.email, "/reset-password");
  ok(await confirmEmailChange(world.ctx, await world.takeToken(address, "/email/confirm")));
  ok(await signInWithPassword(world.ctx, address, person.password));
  expect(await peekLink(world.ctx, "reset-password", reset)).toBeNull();
});

test("lets the first address undo a thief's whole chain of changes, for a week", async () => {
  const person = await enrolledPerson(world);
  const home = person.email;
  const owners = await person.moveTo(newEmail());
  const [thiefsFirst, thiefsSecond] = [await person.moveTo(newEmail()), await person.moveTo(newEmail())];
  ok(await undoEmailChange(world.ctx, thiefsSecond));
  world.wait(7 * DAY - HOUR);
  person.email = (await world.ctx.db.user.findUnique({ where: { id: person.id } })).email;
  const thief = await person.signIn();

  ok(await undoEmailChange(world.ctx, owners));
  expect(await standingOf(world, thief)).toBe("ended");
  expect(codeOf(await undoEmailChange(world.ctx, thiefsFirst))).toBe("link-dead");
  const late = await (await enrolledPerson(world)).moveTo(newEmail());
  expect((await world.ctx.db.user.findUnique({ where: { id: person.id } })).email).toBe(home);
  world.wait(7 * DAY);
  expect(codeOf(await undoEmailChange(world.ctx, late))).toBe("link-dead");
});

test("keeps the date of a legal name that is saved unchanged", async () => {
  const person = await newPerson(world);
  const [session, setAt] = [await person.signIn(), world.ctx.clock()];
  ok(await setLegalName(world.ctx, session, " Zoë  Example\n"));
  world.wait(MINUTE);
  ok(await setLegalName(world.ctx, session, "Zoë Example"));
  expect(await world.ctx.db.user.findUnique({ where: { id: person.id } })).toMatchObject({
    legalName: "Zoë Example",
    legalNameSetAt: setAt,
  });
});

test("deletes all of an account but its audit events and its hold on the username, and frees the address", async () => {
  const person = await enrolledPerson(world);
  ok(await deleteAccount(world.ctx, await person.signIn()));
  const rows = (await dump(world.url)).split("\n").filter((row) => row.includes(person.id));
  expect(rows).toHaveLength((await person.events()).length + 1);
  expect(await world.takeSubjects(person.email)).toEqual(["Your Sallyport account was deleted"]);
  await newPerson(world, person.email);
});

test("forgets a thief's browser at a password change, but not the owner's at a reset by mail", async () => {
  const person = await enrolledPerson(world);
  const [own, thiefs] = ["owner's", "thief's"].map((browserToken) => world.from({ browserToken }));
  const known = () =>
    Promise.all([own, thiefs].map((ctx) => holdsFor(ctx, person.id, (user) => isKnownBrowserSql(ctx, user))));
  await person.signIn(thiefs);
  await person.signIn(own);
  await person.resetPassword();
  expect(await known()).toEqual([true, true]);
  ok(await changePassword(own, await person.signIn(own), "one more phrase"));
  expect(await known()).toEqual([true, false]);
});
