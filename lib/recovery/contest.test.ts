import { accountsOfBrowser } from "@/lib/accounts/known-browsers";
import { settleContest } from "@/lib/operator/contests";
import { resetFactor } from "@/lib/operator/reset";
import { DAY } from "@/lib/platform/clock";
import { newToken } from "@/lib/platform/keys/tokens";
import { deleteAccount } from "@/lib/self-service/delete-account";
import { requestEmailChange, undoEmailChange } from "@/lib/self-service/email";
import { requestPasswordReset } from "@/lib/self-service/password";
import { signInWithPassword } from "@/lib/sign-in/password/password";
import { hourly } from "@/server/sweep";
import { byCommand } from "@/test/actors";
import { enrolledPerson, newPerson } from "@/test/people";
import { codeOf, newEmail, ok, setUpWorld } from "@/test/world";
import { expect, test } from "vitest";
import { requestRecovery } from "./by-email";
import { cancelByLink, cancelFromKnownBrowser, contestByLink } from "./cancel";
import { openRecovery } from "./status";

const world = setUpWorld();

/** The owner has moved from `old` to `home`. Whoever reads `old` undoes that, and resets the password. */
async function undone() {
  const person = await enrolledPerson(world);
  const [old, home] = [person.email, newEmail()];
  const browser = world.from({ browserToken: newToken() });
  await person.signIn(browser);
  ok(await undoEmailChange(world.ctx, await person.moveTo(home)));
  person.email = old;
  await person.resetPassword();
  return { person, old, home, browser };
}

const byMail = async (person) => codeOf(await requestRecovery(world.ctx, await person.enterPassword()));

test("tells the address that an undo displaced of every step, and gives it none of their links or places", async () => {
  const { person, home } = await undone();
  await person.startRecovery();
  await person.connectApp(await person.redeem(await person.waitOutRecovery()));
  const mail = await world.takeMail(home);
  expect(mail.map(({ subject }) => subject.split(":")[0]).sort()).toEqual([
    "Password reset by mail",
    "Recovery completed",
    "Recovery link sent",
    "Recovery link used",
    "Recovery requested",
    "Recovery wait started",
    "Your Sallyport account was moved back to its earlier address",
  ]);
  expect(JSON.stringify(mail)).not.toMatch(/recovery\/(start|finish)|reset-password|203\.0\.113\.7/);
});

test("stops telling it after a week, but follows a recovery that began within it", async () => {
  const { person, home } = await undone();
  world.wait(7 * DAY - 1);
  await person.startRecovery();
  await person.waitOutRecovery();
  expect(await world.takeSubjects(home)).toContainEqual(expect.stringContaining("Recovery link sent"));
  world.wait(3 * DAY);
  await person.resetPassword();
  expect(await world.takeSubjects(home)).toEqual([]);
});

test.each([
  ["its link to cancel", async ({ home }) => cancelByLink(world.ctx, await world.takeToken(home, "/recovery/cancel"))],
  [
    "its link to claim the account",
    async ({ home }) => contestByLink(world.ctx, await world.takeToken(home, "/email/contest")),
  ],
  [
    "a browser that the account has used",
    async ({ browser }) => cancelFromKnownBrowser(browser, (await accountsOfBrowser(browser))[0].id),
  ],
])("ends with the operator when the displaced side objects by %s", async (_, object) => {
  const operator = await newPerson(world);
  await operator.set({ operator: true });
  const scene = await undone();
  const { person, old, home } = scene;
  await person.startRecovery();
  ok(await object(scene));
  expect(await openRecovery(world.ctx, person.id)).toBeNull();
  expect(await world.takeSubjects(operator.email)).toEqual([expect.stringContaining("contested")]);
  world.wait(200 * DAY);
  await hourly(world.ctx);
  expect(await byMail(person)).toBe("recovery-path-closed");

  expect(codeOf(await settleContest(byCommand(world.ctx), person.id, newEmail()))).toBe("no-claim");
  ok(await settleContest(byCommand(world.ctx), person.id, home));
  expect(await world.takeSubjects(old)).toContainEqual(expect.stringContaining("went to another address"));
  person.email = home;
  await person.resetPassword("the owner's own phrase");
  expect([await world.takeSubjects(old), (await person.signIn()).standing, await byMail(person)]).toEqual([
    [],
    "full",
    "accepted",
  ]);
});

test("ends with the operator when a change of address is undone a second time", async () => {
  const { person, old, home } = await undone();
  ok(await undoEmailChange(world.ctx, await person.moveTo(home)));
  person.email = old;
  expect(await byMail(person)).toBe("recovery-path-closed");
  expect(codeOf(await requestEmailChange(world.ctx, await person.signIn(), home))).toBe("address-contested");
});

test("leaves a thief who has recovered the account no time to sign in or delete it", async () => {
  const { person, home } = await undone();
  await person.startRecovery();
  const grant = await person.redeem(await person.waitOutRecovery());
  await person.connectApp(grant);
  expect(codeOf(await deleteAccount(world.ctx, grant))).toBe("delete-waits");
  ok(await settleContest(byCommand(world.ctx), person.id, home));
  expect(codeOf(await signInWithPassword(world.ctx, home, person.password))).toBe("password-wrong");
});

test("counts an address that can still undo as a claim, however the thief's own addresses contest", async () => {
  const person = await enrolledPerson(world);
  const [home, last] = [person.email, newEmail()];
  await person.moveTo(newEmail());
  ok(await undoEmailChange(world.ctx, await person.moveTo(last)));
  ok(await contestByLink(world.ctx, await world.takeToken(last, "/email/contest")));
  expect(await world.takeSubjects(home)).toEqual([expect.stringContaining("Address contested")]);
  ok(await settleContest(byCommand(world.ctx), person.id, home));
});

test("can be settled after a reset has moved the account to the only other claim", async () => {
  const { person, home } = await undone();
  ok(await contestByLink(world.ctx, await world.takeToken(home, "/email/contest")));
  ok(await resetFactor(byCommand(world.ctx), person.id, { reason: "In person.", contactEmail: home }));
  await person.connectApp(await person.redeem(await person.waitOutRecovery(home)));
  world.wait(8 * DAY);
  ok(await settleContest(byCommand(world.ctx), person.id, home));
});

test("lets a thief gain nothing by waiting out the week, and offers the displaced address its claim at a reset", async () => {
  const { person, home, browser } = await undone();
  world.wait(8 * DAY);
  await world.takeMail(home);
  ok(await requestPasswordReset(world.ctx, home));
  await world.takeToken(home, "/email/contest");
  await person.startRecovery();
  ok(await cancelFromKnownBrowser(browser, person.id));
  expect(await byMail(person)).toBe("recovery-path-closed");
});

test("takes the loser's links away when the operator settles", async () => {
  const { person, old, home } = await undone();
  const claim = await world.takeToken(home, "/email/contest");
  ok(await settleContest(byCommand(world.ctx), person.id, old));
  expect(codeOf(await contestByLink(world.ctx, claim))).toBe("link-dead");
});
