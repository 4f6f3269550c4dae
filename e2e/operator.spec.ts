import { requestPasswordReset } from "@/lib/self-service/password";
import { expect, test } from "./support/fixtures";
import { answerNoUntil, finishRecovery, openRecoveryPage, passHours } from "./support/recovery";

test("names the first operator, who needs 2FA for the console, and recovers them by command", async ({
  visit,
  product,
}) => {
  const operator = await (await visit()).signedIn({ enrolled: false });
  const { email } = operator.account;
  expect(await operator.landsOn("/admin")).toBe(404);

  expect(await product.command(["operators", "add", email.toUpperCase()])).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("now an operator"),
  });
  await operator.page.goto("/admin");
  await operator.sees("The operator console needs two-factor sign-in");
  await operator.connectApp();
  await operator.saveCodes();
  await operator.signIn();
  await operator.isOn("Overview");
  await operator.press("Sign out");
  await openRecoveryPage(operator);
  await answerNoUntil(operator, "Ask for a reset");
  await operator.sees("npm run -s sallyport -- operators reset");
  await operator.look("recovery-reset");

  const reset = await product.command(["operators", "reset", email, "--json"]);

  await operator.page.goto(JSON.parse(reset.stdout).url);
  await finishRecovery(operator);
  await operator.postSignIn();
  await operator.page.goto("/admin/audit?type=recovery.started");
  await operator.sees("by the command line");
});

test("the command gives its errors as JSON, with an honest exit code", async ({ product }) => {
  const unknown = await product.command(["--json", "operators", "add", "nobody@example.test"]);
  expect([unknown.code, JSON.parse(unknown.stdout)]).toMatchObject([1, { ok: false, code: "no-such-user" }]);
});

test("finds a user, marks, resets, signs out and disables them, and reads it all in the audit log", async ({
  visit,
}) => {
  const operator = await (await visit()).signedIn({ operator: true });
  const user = await (await visit()).signedIn();
  await operator.follow("Console");
  await operator.page.getByLabel("Find someone").fill(user.account.email.slice(0, 7));
  await operator.page.keyboard.press("Enter");
  await expect(operator.page.locator("tbody tr")).toHaveCount(1);
  await operator.look("admin-users");
  await operator.follow(new RegExp(user.account.email));
  await operator.confirm("End sessions", "Sign the user out everywhere");
  expect(await user.landsOn("/dashboard")).toBe("/login");
  await operator.press("Mark as high-value");
  await operator.sees("After 48 hours");
  await operator.page.getByText("Disable", { exact: true }).click();
  await operator.look("admin-user");
  await operator.submit({ reason: "Seen in person." }, "Start the reset");
  await operator.sees("Recovery under way");
  expect((await user.mail(/has started/)).text).toContain(`From: ${operator.account.email} (operator)`);
  await passHours(user, 48);
  await user.openMail(/can now be finished/);
  await finishRecovery(user);

  await operator.page.reload();
  await operator.confirm("Disable", "Disable the account");
  await user.enterPassword();
  await expect(user.alert).toContainText("This account is disabled");

  await operator.follow("Open in the audit log");
  await operator.look("admin-audit");
  await operator.page.getByLabel("Event").selectOption("recovery.started");
  await operator.page.getByRole("button", { name: "Filter" }).click();
  await expect(operator.page.locator("main li")).toHaveText([/Recovery wait started.*reason: Seen in person/]);
});

test("asks what else was checked when no name is on record, declines, and turns reviews off", async ({ visit }) => {
  const operator = await (await visit()).signedIn({ operator: true });
  const user = await (await (await visit()).exists()).postPassword();
  const contact = `contact-${user.account.email}`;
  await user.page.goto("/recovery/review");
  await user.page
    .getByLabel("Government ID")
    .setInputFiles({ name: "id.pdf", mimeType: "application/pdf", buffer: Buffer.from("%PDF-1.7") });
  await user.submit({ email: contact, statement: "Lost." }, "Send for review");
  await user.openMail(/Confirm your contact/, contact);
  await user.press("Confirm this address");

  await operator.page.goto("/admin/reviews");
  await operator.follow(user.account.email);
  await operator.sees("an ID alone proves nothing");
  await expect(operator.page.locator("iframe, embed, object, img")).toHaveCount(0);
  await operator.submit({ reason: "Nothing ties you to the account." }, "Approve");
  await expect(operator.alert).toContainText("Say what else you checked");
  await operator.press("Decline");
  expect((await user.mail(/was declined/, contact)).text).toContain("Nothing ties you to the account.");

  await operator.follow("Policy");
  await operator.look("admin-policy");
  for (const accepted of [false, true]) {
    await operator.page.getByLabel("Accept identity reviews").setChecked(accepted);
    await operator.press("Save policy");
    await user.page.goto("/recovery?ask=review");
    await user.sees("can always reset your second factor");
    await expect(user.page.getByText("Ask for an identity review")).toHaveCount(Number(accepted));
  }
});

test("lists mail that could not be sent, without its text", async ({ visit }) => {
  const operator = await (await visit()).signedIn({ operator: true });
  await operator.page.goto("/signup");
  await operator.submit({ email: "nobody@rejected.test" }, "Send the link");
  await expect.poll(() => operator.product.sql('SELECT 1 FROM "QueuedMail" WHERE rejected')).toHaveLength(1);
  await operator.page.goto("/admin/mail");
  await operator.sees(/nobody@rejected\.test.*No such mailbox/);
  expect(await operator.page.content()).not.toContain("token=");
  await operator.look("admin-mail");
  await operator.press("Try now");
  await expect
    .poll(() => operator.product.sql('SELECT failures FROM "QueuedMail" WHERE rejected'))
    .toEqual([{ failures: 2 }]);
  await operator.confirm("Discard", "Discard this mail");
  await operator.sees("All mail has been sent");
});

test("shows a failing mail server with its mend, and retries everything from the console and the command", async ({
  visit,
  product,
  smtp,
}) => {
  const operator = await (await visit()).signedIn({ operator: true });
  const retries = [() => operator.press("Try all now"), () => product.command(["mail", "retry"])];
  for (const retry of retries) {
    smtp.refusing.MAIL = "550 5.7.1 Sender not allowed";
    await requestPasswordReset(await product.core(), operator.account.email);
    await expect
      .poll(() => product.sql(`UPDATE "MailOutage" SET "retryAt" = '2100-01-01' RETURNING 1`))
      .toHaveLength(1);
    await operator.page.goto("/admin/mail");
    await operator.sees(/not taking mail.*Sender not allowed.*MAIL_FROM/s);
    if (retry === retries[0]) await operator.look("admin-mail-outage");
    smtp.refusing = {};
    await retry();
    await operator.mail(/Reset your/);
  }
});
