import { expect, test, withAndWithoutJavaScript } from "./support/fixtures";
import { startApp } from "./support/relying-party";
import { seedTeam } from "./support/teams";
import { Visitor } from "./support/visitor";

withAndWithoutJavaScript(() => {
  test("brings a form back filled after step-up, and says that it is not sent", async ({ visit, product }) => {
    const admin = await (await visit()).signedIn();
    const team = await seedTeam(product, { owner: admin });
    await admin.page.goto(`${team.path}/invite`);
    await admin.page.getByLabel("Role").selectOption("admin");
    await admin.growStale();
    await admin.submit({ emails: "a@example.test\nb@example.test" }, "Send invitations");
    await admin.stepUp();
    await admin.sees("not sent yet");
    await expect(admin.page.getByLabel("E-mail addresses")).toHaveValue("a@example.test\nb@example.test");
    await expect(admin.page.getByLabel("Role")).toHaveValue("admin");
    await admin.look("form-restored");
    await admin.press("Send invitations");
    await admin.sees("Sent 2 invitations");
    await expect(admin.page.locator("main")).not.toContainText("not sent yet");
    await expect(admin.page.getByLabel("E-mail addresses")).toHaveValue("");
  });

  test("keeps an identity review that took longer to write than a sign-in lasts", async ({ visit }) => {
    const user = await (await (await visit()).exists()).postPassword();
    await user.page.goto("/recovery/review");
    await user.update("Session", `"expiresAt" = '2000-01-01'`);
    await user.upload("Government ID", "id.pdf", Buffer.concat([Buffer.from("%PDF-1.7")], 1.5 * 2 ** 20));
    await user.submit({ email: "contact@example.test", statement: "A long story." }, "Send for review");
    await user.sees("What you entered is kept");
    await user.enterPassword();
    await expect(user.page.getByLabel("What happened?")).toHaveValue("A long story.");
  });

  test("saves every section of a policy at once, says so by the button, and undoes nobody else's change", async ({
    visit,
    product,
  }) => {
    const admin = await (await visit()).signedIn();
    const team = await seedTeam(product, { owner: admin });
    const stored = () =>
      product.sql('SELECT "trustedBrowsers", "emailRecovery", "recoveryWaitHours" FROM "Team" WHERE id = $1', [
        team.id,
      ]);
    await admin.page.goto(`${team.path}/policy`);
    await product.sql('UPDATE "Team" SET "emailRecovery" = false WHERE id = $1', [team.id]);
    await admin.page.getByLabel("Allow members to trust").uncheck();
    await admin.growStale();
    await admin.submit({ recoveryWaitHours: "50" }, "Save policy");
    await admin.stepUp();
    await admin.sees("not sent yet");
    await admin.press("Save policy");
    await expect(admin.page.getByText("Saved.", { exact: true })).toBeInViewport();
    expect(await stored()).toEqual([{ trustedBrowsers: false, emailRecovery: false, recoveryWaitHours: 50 }]);

    await admin.page.getByLabel("Require 2FA").check();
    await admin.submit({ recoveryWaitHours: "60" }, "Save policy");
    await admin.sees("This also sets the least recovery wait to 60 hours");
    await admin.press("Confirm and save");
    expect(await stored()).toMatchObject([{ recoveryWaitHours: 60 }]);
  });
});

test("keeps a form, its password too, through a dropped connection", async ({ visit }) => {
  const user = await (await visit()).exists({ enrolled: false });
  await user.page.goto("/login", { waitUntil: "networkidle" });
  await user.page.getByLabel("E-mail address").fill(user.account.email);
  await user.page.getByLabel("Password").fill(user.account.password);
  await user.page.context().setOffline(true);
  await user.page.getByRole("button", { name: "Sign in" }).click();
  await expect(user.alert).toContainText("no connection");
  await user.look("offline");
  await user.page.context().setOffline(false);
  await user.press("Sign in");
  await user.isOn("Home");
});

test("keeps what was typed in one form when another on the page is sent", async ({ visit, absent }) => {
  const [operator, user] = [await (await visit()).signedIn({ operator: true }), await absent()];
  await operator.page.goto(`/admin/users/${user.account.id}`, { waitUntil: "networkidle" });
  await operator.growStale();
  await operator.submit({ reason: "Half a thought" }, "Mark as high-value");
  await operator.stepUp();
  await operator.press("Mark as high-value");
  await operator.sees("After 48 hours");
  await expect(operator.page.getByLabel("Why, and how")).toHaveValue("Half a thought");
});

test("says when a key or a set of backup codes is not the one that was shown before", async ({ visit }) => {
  const user = await (await visit()).signedIn({ enrolled: false });
  const main = user.page.locator("main");
  await user.page.goto("/settings/2fa/setup");
  await expect(main).not.toContainText("new key.");
  await user.product.sql(
    `UPDATE "PendingKey" SET "expiresAt" = '2000-01-01' WHERE "sessionId" IN (SELECT id FROM "Session" WHERE "userId" = $1)`,
    [user.account.id],
  );
  await user.growStale();
  await user.submit({ code: "123456" }, /^Turn on/);
  await user.stepUp();
  await user.sees("This is a new key");
  await user.look("setup-new-key");

  await user.connectApp();
  await user.isOn("Save your backup codes");
  await expect(main).not.toContainText("is void");
  await user.page.reload();
  await user.sees("showed earlier is void");
  await user.look("backup-codes-again");
});

test("carries a session and its app's tokens on when a second tab enters the password", async ({ visit, product }) => {
  const user = await (await visit()).exists();
  const app = await startApp(product);
  const tab = new Visitor(await user.page.context().newPage(), product, user.smtp, user.account);
  const [first, second] = [await app.begin(user), await app.begin(tab)];
  for (const { page } of [user, tab]) await expect(page).toHaveURL(/\/login/);
  await user.signIn();
  const tokens = await first.finish();
  await tab.enterPassword();
  expect(await app.accepts(tokens)).toBe(true);
  await second.finish();
});

test("names a double click without JavaScript as the cause, and charges it no attempt", async ({ visit }) => {
  const user = await (await (await visit({ javaScriptEnabled: false })).exists()).reachChallenge();
  // The first click's request goes out, and the browser drops its answer when the second click comes.
  await user.page.route("**/login/2fa", async (route) => {
    const request = route.request();
    if (request.method() === "POST") {
      const { cookie, "content-type": type } = await request.allHeaders();
      await fetch(request.url(), {
        method: "POST",
        headers: { cookie, "content-type": type },
        body: request.postDataBuffer(),
        redirect: "manual",
      });
    }
    await route.continue();
  });
  await user.submit({ code: user.wrongCode() }, "Verify");
  await expect(user.alert).toContainText("4 of 5");
  const code = user.code();
  await user.submit({ code }, "Verify");
  await user.sees("the form was sent twice");

  await user.page.unrouteAll();
  await user.reachChallenge();
  await user.submit({ code }, "Verify");
  await expect(user.alert).toContainText("already used");
  await user.submit({ code: user.wrongCode() }, "Verify");
  await expect(user.alert).toContainText("4 of 5");
});
