import { expect, test, withAndWithoutJavaScript, withoutJavaScript } from "./support/fixtures";

const SECURITY = "/settings/security";

withAndWithoutJavaScript(() => {
  test("replaces the authenticator, renews the codes, and turns 2FA off", async ({ visit }) => {
    const user = await (await visit()).signedIn();
    await user.page.goto(SECURITY);
    await user.follow("Replace");
    await user.look("replace");
    await user.connectApp();
    await user.sees("Your authenticator is replaced");
    await user.mail(/authenticator was replaced/);

    await user.product.sql(
      `UPDATE "BackupCode" SET "usedAt" = now() WHERE ("setId", hash) IN (SELECT c."setId", hash FROM "BackupCode" c JOIN "BackupCodeSet" s ON s.id = c."setId" WHERE s."userId" = $1 LIMIT 7)`,
      [user.account.id],
    );
    await user.follow("Home");
    await user.sees("only 3 backup codes left");
    await user.follow("Make a new set");
    await user.press("Replace my backup codes");
    await user.saveCodes();
    await user.sees("10 backup codes left");
    await user.mail(/New backup codes/);
    if (user.scripted) {
      await user.page.goBack();
      await user.isOn("Replace your authenticator");
      await user.page.goto(SECURITY);
    }

    await user.follow("Turn off two-factor sign-in");
    await user.look("turn-off");
    await user.press("Turn it off");
    await user.sees("Two-factor sign-in is off");
    await user.mail(/Two-factor sign-in is off/);
    await user.follow("See all history");
    await user.sees(/turned off.*Backup codes replaced.*Authenticator replaced/s);
    await user.look("history");
  });
});

withoutJavaScript(() => {
  test("steps up, returns to the task, and changes the password", async ({ visit, unseen }) => {
    const user = await (await visit()).signedIn();
    const elsewhere = await (await unseen({ as: user })).postSignIn();
    await user.growStale();
    await user.follow("Security");
    await user.look("security");
    await user.follow("Change password");
    await user.submit({ password: user.account.password, code: user.wrongCode() }, "Confirm");
    await expect(user.alert).toContainText("4 of 5 attempts remaining");
    await user.look("step-up");
    await user.stepUp();

    await user.isOn("Change your password");
    await user.look("change-password");
    await user.submit({ password: (user.account.password = "a different phrase") }, "Change password");
    await user.sees("Your password is changed");
    expect(await elsewhere.landsOn("/dashboard")).toBe("/login");
    const { text, html } = await user.mail(/password was changed/);
    for (const part of [text, html]) expect(part).toMatch(/When.*UTC.*From.*Chrom.*127\.0\.0\.1.*If this wasn/s);
    await elsewhere.postSignIn();
  });

  test("resets the password by mail, and still asks for the second factor", async ({ visit, unseen }) => {
    const earlier = await (await unseen()).signedIn();
    const user = await visit({ as: earlier });
    await user.page.goto("/login");
    await user.follow("Forgot your password?");
    await user.submit({ email: user.account.email }, "Send the link");
    await user.look("forgot-password");
    await user.openMail(/Reset your/);
    await user.look("reset-password");
    await user.submit({ password: (user.account.password = "a different phrase") }, /^Reset password/);
    await user.sees(`The password of ${user.account.email} is changed`);
    expect([await earlier.landsOn("/dashboard"), await user.landsOn("/dashboard")]).toEqual(["/login", "/login"]);
    await user.enterPassword();
    await user.isOn("Enter the code from your app");
    await user.mail(/password was reset/);
  });
});

test("changes the address at the new one, and undoes it from the old one", async ({ visit }) => {
  const user = await (await visit()).signedIn();
  const address = `new-${user.account.email}`;
  await user.page.goto(SECURITY);
  await user.follow("Change address");
  await user.submit({ email: address }, "Send the link");
  await user.look("change-email");
  await user.openMail(/Confirm your new address/, address);
  await user.look("confirm-email");
  await user.press("Use this address");
  await user.sees(`Signed in as ${address}`);
  await user.sees(`now signs in as ${address}`);

  const owner = await visit({ as: user });
  await owner.openMail(/address of your .* was changed/);
  await owner.look("undo-email");
  await owner.press("Restore this address");
  await owner.sees("The account is back at");
  expect(await user.landsOn("/dashboard")).toBe("/login");
  await owner.postSignIn();
});

test("lists sessions and ends one, then deletes the account", async ({ visit, unseen }) => {
  const user = await (await visit()).signedIn();
  const elsewhere = await (
    await unseen({ as: user, userAgent: "Mozilla/5.0 (Windows NT 10.0; rv:140.0) Gecko/20100101 Firefox/140.0" })
  ).postSignIn();
  await user.page.goto(SECURITY);
  await user.sees(/Firefox on Windows\s*127\.0\.0\.1 · last used/);
  await user.confirm("End session", "Sign that browser out");
  expect(await elsewhere.landsOn("/dashboard")).toBe("/login");
  await user.sees("That browser is signed out");

  await user.follow("Delete my account");
  await user.look("delete-account");
  await user.press("Delete my account for good");
  await user.sees("Your account is deleted");
  await user.enterPassword();
  await expect(user.alert).toContainText("Wrong e-mail address or password");
});
