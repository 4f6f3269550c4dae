import { peekLink } from "@/lib/accounts/links";
import { resetFactor } from "@/lib/operator/reset";
import { setOperator } from "@/lib/operator/role";
import { DAY, HOUR, MINUTE } from "@/lib/platform/clock";
import { confirmKey, offerKey } from "@/lib/self-service/enrolment";
import { findSession } from "@/lib/sign-in/current-session";
import { redeemRecovery } from "@/lib/sign-in/recovery/finish";
import { sweep } from "@/server/sweep";
import { byCommand, byOperator } from "@/test/actors";
import { enrolledPerson, newPerson, standingOf } from "@/test/people";
import { phoneCode, stepOf } from "@/test/phone";
import { codeOf, newEmail, ok, setUpWorld, tally, times } from "@/test/world";
import { expect, test } from "vitest";
import { confirmRecovery, requestRecovery, resendFinishLink } from "./by-email";
import { cancelByLink, cancelFor } from "./cancel";
import { fileReview } from "./reviews/reviews";
import { openRecovery } from "./status";
import { advanceRecoveries } from "./wait";

const world = setUpWorld();
const hoursUntil = (time) => (time - world.ctx.clock()) / HOUR;

async function subjectsAfter(milliseconds, person) {
  world.wait(milliseconds);
  await times(3, () => advanceRecoveries(world.ctx));
  return world.takeSubjects(person.email);
}

test("waits 24 hours, 48 for a high-value account, and 72 in the week after a reset or a new address", async () => {
  const [usual, valued, reset, moved] = await times(4, () => newPerson(world));
  for (const person of [usual, valued, reset, moved]) await person.enrol();
  await valued.set({ highValue: true });
  await reset.resetPassword();
  await moved.moveTo(newEmail());
  for (const [person, hours] of [
    [usual, 24],
    [valued, 48],
    [reset, 72],
    [moved, 72],
  ])
    expect(hoursUntil(await person.startRecovery())).toBe(hours);

  ok(await cancelFor(world.ctx, reset.id));
  world.wait(7 * DAY);
  expect(hoursUntil(await reset.startRecovery())).toBe(24);
});

test("tells the account once each at the start, halfway, the end and the lapse", async () => {
  const person = await enrolledPerson(world);
  await person.startRecovery();
  expect(await subjectsAfter(12 * HOUR - 1, person)).toEqual([expect.stringContaining("has started")]);
  expect(await subjectsAfter(1, person)).toEqual([expect.stringContaining("halfway")]);
  expect(await subjectsAfter(12 * HOUR - 1, person)).toEqual([]);
  expect(await subjectsAfter(1, person)).toEqual([expect.stringContaining("can now be finished")]);
  expect(await subjectsAfter(DAY - 1, person)).toEqual([]);
  expect(await subjectsAfter(1, person)).toEqual([expect.stringContaining("lapsed")]);
});

test("gives a password alone nothing: no wait starts without the mailbox, and no link comes early", async () => {
  const person = await enrolledPerson(world);
  ok(await requestRecovery(world.ctx, await person.enterPassword()));
  expect(await openRecovery(world.ctx, person.id)).toBeNull();

  ok(await confirmRecovery(world.ctx, await world.takeToken(person.email, "/recovery/start")));
  world.wait(DAY - 1);
  await advanceRecoveries(world.ctx);
  const pending = await person.enterPassword();
  expect(pending.standing).toBe("pending");
  expect(codeOf(await resendFinishLink(world.ctx, pending))).toBe("recovery-not-ready");
  expect(codeOf(await requestRecovery(world.ctx, pending))).toBe("recovery-running");
  const cancel = await world.takeToken(person.email, "/recovery/cancel");
  expect(codeOf(await redeemRecovery(world.ctx, cancel, person.password))).toBe("link-dead");
});

test("gives a mailbox alone nothing: the last link needs the password, and resetting that voids the link", async () => {
  const person = await enrolledPerson(world);
  await person.startRecovery();
  const token = await person.waitOutRecovery();
  expect(codeOf(await redeemRecovery(world.ctx, token, "a wrong guess"))).toBe("own-password-wrong");
  await person.resetPassword();
  expect(codeOf(await redeemRecovery(world.ctx, token, person.password))).toBe("link-dead");
  expect(hoursUntil(await person.startRecovery())).toBe(72);
});

test("ends in one browser's grant, and replaces the old factors only when the new one is confirmed", async () => {
  const person = await enrolledPerson(world);
  await person.startRecovery();
  const token = await person.waitOutRecovery();
  await person.lockCodes();
  const earlier = await person.enterPassword();
  const outcomes = await times(5, () => redeemRecovery(world.ctx, token, person.password));
  expect(tally(outcomes)).toEqual({ accepted: 1, "link-dead": 4 });

  const ticket = outcomes.find((outcome) => outcome.ok);
  const grant = await findSession(world.ctx, ticket.token);
  expect([grant.standing, await standingOf(world, earlier), (await person.enterPassword()).standing]).toEqual([
    "recovering",
    "ended",
    "pending",
  ]);

  const oldCode = person.code(1);
  await person.connectApp(grant);
  expect(await standingOf(world, ticket)).toBe("must-save-codes");
  expect(codeOf(await person.answer(oldCode))).toBe("code-wrong");
  expect((await person.answer(person.backupCodes[0], "backup-code")).ok).toBe(false);
  await person.saveCodes(grant);
  expect([await standingOf(world, ticket), (await person.signIn()).standing]).toEqual(["ended", "full"]);
  expect(await person.events()).not.toContain("recovery.cancelled");
});

test("lets a grant expire, and sends the link again without a new wait, but not after its 24 hours", async () => {
  const person = await enrolledPerson(world);
  await person.startRecovery();
  const grant = await person.redeem(await person.waitOutRecovery());
  world.wait(30 * MINUTE);
  expect(await standingOf(world, grant)).toBe("ended");

  ok(await resendFinishLink(world.ctx, await person.enterPassword()));
  const token = await world.takeToken(person.email, "/recovery/finish");
  expect(await peekLink(world.ctx, "finish-recovery", token)).not.toBeNull();
  world.wait(DAY - 30 * MINUTE);
  expect(codeOf(await redeemRecovery(world.ctx, token, person.password))).toBe("link-dead");
});

test("leaves the factor working, and is cancelled by passing a challenge, even with the grant out", async () => {
  const person = await enrolledPerson(world);
  await person.startRecovery();
  const grant = await person.redeem(await person.waitOutRecovery());
  await person.answer(person.wrongCode());
  expect(await standingOf(world, grant)).toBe("recovering");
  await person.signIn();
  expect([await standingOf(world, grant), await openRecovery(world.ctx, person.id)]).toEqual(["ended", null]);
});

test("has one winner when cancelling races completing", async () => {
  for (const headStart of [-20, 0, 0, 0, 0, 200]) {
    const person = await enrolledPerson(world);
    await person.startRecovery();
    const grant = await person.redeem(await person.waitOutRecovery());
    const cancel = await world.takeToken(person.email, "/recovery/cancel");
    const newCode = phoneCode(ok(await offerKey(world.ctx, grant)).manualKey, stepOf(world.ctx.clock()));

    const delayed = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));
    const [cancelled, completed] = await Promise.all([
      delayed(headStart).then(() => cancelByLink(world.ctx, cancel)),
      delayed(-headStart).then(() => confirmKey(world.ctx, grant, newCode)),
    ]);
    expect(cancelled.ok).toBe(!completed.ok);
    expect((await person.answer(person.code())).ok).toBe(cancelled.ok);
  }
});

test("is closed to operators, and to someone who becomes one during the wait", async () => {
  const person = await enrolledPerson(world);
  await person.startRecovery();
  ok(await setOperator(byCommand(world.ctx), person.id, true));
  expect(await openRecovery(world.ctx, person.id)).toBeNull();
  const pending = await person.enterPassword();
  expect(codeOf(await requestRecovery(world.ctx, pending))).toBe("recovery-path-closed");
  const review = { contactEmail: newEmail(), statement: "Lost.", document: Buffer.from("%PDF-1.7") };
  expect(codeOf(await fileReview(world.ctx, pending, review))).toBe("recovery-path-closed");
  const inConsole = byOperator(world.ctx, await (await enrolledPerson(world)).signIn());
  expect(codeOf(await resetFactor(inConsole, person.id, { reason: "Asked.", contactEmail: "" }))).toBe(
    "operator-by-command",
  );
});

test("lets someone who redeemed the link in its last minute finish enrolling", async () => {
  const person = await enrolledPerson(world);
  await person.startRecovery();
  const token = await person.waitOutRecovery();
  world.wait(DAY - MINUTE);
  const grant = await person.redeem(token);
  world.wait(20 * MINUTE);
  await sweep(world.ctx);
  await person.connectApp(grant);
});
