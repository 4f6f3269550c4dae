import { confirmRecovery } from "@/lib/recovery/by-email";
import { expect } from "@playwright/test";
import { actionNamed, callAction } from "./actions";
/** Moves a person's recovery this many hours into the past, and lets the product notice. */
export async function passHours(user, hours: number) {
  const moved = ["startedAt", "remindAt", "readyAt"].map(
    (column) => `"${column}" = "${column}" - interval '${hours} hours'`,
  );
  await user.update("Recovery", moved.join(", "));
  await user.product.sweep();
}

export async function openRecoveryPage(user) {
  await user.reachChallenge();
  await user.follow("Lost your phone?");
  await user.sees(`Recovering ${user.account.email}`);
}

/** Answers "No" until this question is asked. */
export async function answerNoUntil(user, question: string) {
  while ((await user.page.getByRole("heading", { level: 1 }).textContent()) !== question)
    await user.page.goto(await user.page.getByRole("link", { name: /^No, / }).getAttribute("href"));
}

/** From the recovery page, by mail. */
export async function startTheWait(user) {
  await answerNoUntil(user, "Can you read your mail?");
  await user.press("Yes, mail me the link");
  await user.openMail(/Confirm the recovery/);
  await user.press("Start the wait");
}

export async function startByEmail(user) {
  await openRecoveryPage(user);
  await startTheWait(user);
  await user.sees("to go");
}

/** The same with no page drawn, for a test whose subject comes after it. */
export async function startUnseen(user) {
  await user.postPassword();
  await callAction(user.page.request, actionNamed("askByEmail"));
  const token = new URL((await user.mail(/Confirm the recovery/)).link).searchParams.get("token");
  expect(await confirmRecovery(await user.product.core(), token)).toMatchObject({ ok: true });
}

/** From the page of the last link to the dashboard. */
export async function finishRecovery(user) {
  await user.submit({ password: user.account.password }, "Continue");
  await enrolAnew(user);
}

export async function enrolAnew(user) {
  await user.isOn("Replace your authenticator");
  await user.connectApp();
  await user.saveCodes();
  await user.isOn("Sign in");
}
