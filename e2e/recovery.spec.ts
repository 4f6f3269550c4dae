import { logoPng } from "@/test/logo";
import { actionNamed, callAction } from "./support/actions";
import { expect, test, withoutJavaScript } from "./support/fixtures";
import {
  answerNoUntil,
  finishRecovery,
  openRecoveryPage,
  passHours,
  startByEmail,
  startUnseen,
} from "./support/recovery";

const PHOTO = logoPng();

test("leads from a backup code to a new authenticator without spending another", async ({ visit }) => {
  const user = await (await visit()).exists();
  await openRecoveryPage(user);
  await user.look("recovery");
  await user.follow("Yes, enter a backup code");
  await user.submit({ code: user.account.backupCodes[0] }, "Verify");
  await user.isOn("Replace your authenticator");
  await user.growStale();
  await user.follow("Home");
  await user.follow("replace your authenticator");
  await user.connectApp();
  await user.sees("9 backup codes left");
  await expect(user.page.getByText("You used a backup code")).toHaveCount(0);
});

test("with JavaScript, refuses a large ID before it is sent, keeps what was typed, and takes the largest", async ({
  visit,
}) => {
  const user = await (await (await visit()).exists()).postPassword();
  const choose = (name, buffer) => user.upload("Government ID", name, buffer);
  await user.page.goto("/recovery/review");
  await choose("drawing.png", Buffer.from("<svg onload='alert(1)'/>"));
  await user.submit({ email: `contact-${user.account.email}`, statement: "Lost." }, "Send for review");
  await expect(user.alert).toContainText("not a JPEG, PNG or PDF");
  await choose("large.png", Buffer.concat([PHOTO], 10 * 2 ** 20 + 1));
  const file = user.page.getByLabel("Government ID");
  expect(await file.evaluate((input) => input.validationMessage)).toContain("over 10 MB");
  await expect(user.page.getByLabel("What happened?")).toHaveValue("Lost.");
  await choose("id.txt", Buffer.concat([PHOTO], 10 * 2 ** 20));
  await user.press("Send for review");
  await user.sees("Confirm your address");
});

withoutJavaScript(() => {
  test("recovers by identity review, and keeps what was typed when a file is refused", async ({ visit }) => {
    const operator = await (await visit()).signedIn({ operator: true });
    const user = await (await visit()).signedIn();
    await user.page.goto("/settings/legal-name");
    await user.look("legal-name");
    await user.submit({ name: "Name On Record" }, "Save");
    await user.press("Sign out");
    await openRecoveryPage(user);
    await answerNoUntil(user, "Can you send an ID?");
    await user.look("recovery-question");
    await user.follow("Yes, ask for an identity review");

    const contact = `contact-${user.account.email}`;
    const statement = "Phone and mailbox <b>both</b> lost.";
    const choose = (buffer, name = "id.png") => user.upload("Government ID", name, buffer);
    await choose(Buffer.from("<svg onload='alert(1)'/>"));
    await user.submit({ email: contact, statement }, "Send for review");
    await expect(user.alert).toContainText("not a JPEG, PNG or PDF");
    await user.look("review-form");
    await choose(Buffer.concat([PHOTO], 10 * 2 ** 20 + 1));
    await user.press("Send for review");
    await expect(user.alert).toContainText("over 10 MB");
    await expect(user.page.getByLabel("What happened?")).toHaveValue(statement);
    await choose(PHOTO, "id.txt");
    await user.press("Send for review");
    await user.sees("Confirm your address");
    await user.openMail(/Confirm your contact address/, contact);
    await user.press("Confirm this address");
    await user.sees("With an operator");
    await user.look("review-status");

    await operator.openMail(/review is waiting/);
    await operator.look("admin-reviews");
    await operator.follow(user.account.email);
    await operator.sees(statement);
    await operator.sees("Name On Record");
    await expect(operator.page.getByRole("img")).toHaveJSProperty("naturalWidth", 240);
    await operator.look("admin-review");
    const document = await operator.page.getByRole("img").getAttribute("src");
    expect((await operator.page.request.get(document)).headers()).toMatchObject({
      "content-type": "image/png",
      "content-disposition": expect.stringMatching(/^attachment/),
      "x-content-type-options": "nosniff",
    });
    await operator.submit({}, "Approve");
    await operator.sees("the wait has started");
    await user.mail(/review approved/, contact);
    expect(await operator.landsOn(document)).toBe(404);

    await passHours(user, 24);
    await user.openMail(/can now be finished/, contact);
    await finishRecovery(user);
    await user.sees(`Sign in again as ${contact}`);
    user.account.email = contact;
    await user.postSignIn();
  });

  test("recovers by mail after the wait", async ({ visit, unseen }) => {
    const signedIn = await (await unseen()).signedIn();
    const user = await visit({ as: signedIn });
    await startByEmail(user);
    await user.sees("24 hours to go");
    await user.look("recovery-waiting");
    await user.mail(/has started/);
    await passHours(user, 12);
    expect((await user.mail(/halfway/)).link).toContain("/recovery/cancel");
    await passHours(user, 12);
    await user.openMail(/can now be finished/);
    await user.look("recovery-finish");
    await user.submit({ password: "not the password" }, "Continue");
    await expect(user.alert).toContainText("Wrong password");
    await user.submit({ password: user.account.password }, "Continue");

    expect([await signedIn.landsOn("/dashboard"), await user.landsOn("/dashboard")]).toEqual([
      "/login",
      "/settings/2fa/setup",
    ]);
    await user.connectApp();
    await user.saveCodes();
    await user.postSignIn();
    await user.mail(/was recovered/);
  });
});

test("can be cancelled from a signed-in browser, a browser used before, and the mail", async ({ visit }) => {
  const owner = await (await visit()).signedIn();
  const thief = await visit({ as: owner });
  const banner = /A recovery of .* is under way/;

  await startUnseen(thief);
  await owner.arrive();
  await owner.sees(banner);
  await owner.look("recovery-banner");
  await owner.press("Cancel the recovery");
  await owner.sees("is cancelled");
  await owner.press("Sign out");

  await startUnseen(thief);
  await thief.page.goto("/login");
  await expect(thief.page.locator("main")).not.toContainText(banner);
  const cancel = actionNamed("cancelFromBanner");
  expect((await callAction(thief.page.request, cancel, { user: owner.account.id })).body).toContain(
    "no recovery to cancel",
  );
  await owner.page.reload();
  await owner.sees(banner);
  await owner.look("login-banner");
  await owner.press("Cancel the recovery");
  await owner.sees("is cancelled");

  await owner.mail(/has started/);
  await owner.mail(/has started/);
  await startUnseen(thief);
  const { link } = await owner.mail(/has started/);
  await owner.page.request.get(link);
  await owner.page.goto(link);
  await owner.look("recovery-cancel");
  await owner.press("Cancel the recovery");
  await owner.sees("is cancelled");
  await thief.page.goto("/recovery");
  await thief.isOn("Do you have a backup code?");
});

test("says what comes next when the wait ends on a page that was left open", async ({ visit }) => {
  const user = await (await visit()).exists();
  await startUnseen(user);
  await user.update("Recovery", `"readyAt" = (now() AT TIME ZONE 'UTC') + interval '4 seconds'`);
  await user.page.goto("/recovery");
  await user.sees("Open the link that we mailed you");
});
