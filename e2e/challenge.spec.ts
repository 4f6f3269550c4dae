import { expect, test, withAndWithoutJavaScript, withoutJavaScript } from "./support/fixtures";

withAndWithoutJavaScript(() => {
  test("tells each failure apart, counts down, and locks", async ({ visit }) => {
    const user = await (await (await visit({ timezoneId: "Asia/Tokyo" })).exists()).reachChallenge();
    const says = async (code, words) => {
      await user.submit({ code }, "Verify");
      await expect(user.alert).toContainText(words);
    };
    await says("12345", "That isn't a code");
    await says(user.account.backupCodes[0], "Use backup code instead");
    await says(user.wrongCode(), /Wrong code.*4 of 5 attempts remaining/);
    await expect(user.page.getByLabel("6-digit code")).toBeFocused();
    await says(user.code(-3), "Code expired, enter the new code shown in your app. 3 of 5 attempts remaining");
    await user.page.goto("/login/2fa");
    await user.sees("3 of 5 attempts remaining");

    // As if the phone had shown an earlier code that was five minutes ahead too.
    await user.update("Authenticator", '"driftStep" = 1, "driftSeconds" = 300');
    await says(user.code(10), /clock is about 5 minutes ahead.*automatic time.*2 of 5/);
    await user.look("challenge-clock");
    await says(user.wrongCode(), "1 of 5 attempts remaining");
    await says(user.wrongCode(), /locked until .*\d:\d\d/);
    await user.isOn("App codes are locked");
    await expect(user.page.getByRole("timer").first()).toContainText(
      user.scripted ? /[45] min \d+ s left/ : "5 minutes left",
    );
    await expect(user.page.locator("main .primary")).toHaveText("Use backup code instead");
    await says(await user.freshCode(), "locked until");

    const time = user.alert.locator("time");
    const hour = new Date(await time.getAttribute("datetime")).getUTCHours();
    await expect(time).toContainText(user.scripted ? ` ${(hour + 9) % 12 || 12}:` : "UTC");
    await user.look("challenge-locked");
    // A browser that has passed only the first step does not get to set the zone of the mail.
    expect((await user.mail(/Too many wrong codes/)).text).toContain("UTC");
  });

  test("shows nothing protected on going back after sign-out, and kills a copy of the cookie", async ({
    visit,
    unseen,
  }) => {
    const user = await (await (await visit()).exists({ enrolled: false })).signIn();
    const thief = await unseen();
    await thief.page.context().addCookies(await user.page.context().cookies());
    expect(await thief.landsOn("/dashboard")).toBe("/dashboard");

    await user.press("Sign out");
    await user.sees("You are signed out");
    expect(await thief.landsOn("/dashboard")).toBe("/login");
    await user.page.goBack();
    await expect(user.page).not.toHaveURL(/signed-out/);
    await user.isOn("Sign in");
  });
});

withoutJavaScript(() => {
  test("keeps the destination through a timed-out challenge", async ({ visit }) => {
    const user = await (await visit()).exists();
    await user.page.goto("/dashboard?tab=2");
    await user.enterPassword();
    await user.isOn("Enter the code from your app");
    await user.update("Session", `"expiresAt" = '2000-01-01'`);
    await user.submit({ code: user.code(1) }, "Verify");
    await user.sees("Your sign-in timed out");
    await user.signIn();
    await expect(user.page).toHaveURL("/dashboard?tab=2");
  });
});

test("lets a stale challenge tab go on into the app", async ({ visit }) => {
  const user = await (await (await visit()).exists()).reachChallenge();
  const stale = await user.page.context().newPage();
  await stale.goto("/login/2fa");
  await user.submit({ code: user.code(1) }, "Verify");
  await user.isOn("Home");
  await stale.getByLabel("6-digit code").fill("000000");
  await stale.keyboard.press("Enter");
  await expect(stale).toHaveURL("/dashboard");
});

test("has one plain field for autofill, and charges one attempt for a double submit", async ({ visit }) => {
  const user = await (await (await visit()).exists()).reachChallenge();
  await expect(user.page.getByRole("timer")).toContainText(/\d s/);
  const input = user.page.getByRole("textbox");
  await expect(input).toHaveAttribute("autocomplete", "one-time-code");
  await expect(input).toHaveAttribute("inputmode", "numeric");
  await expect(input).not.toHaveAttribute("maxlength");

  await input.fill(user.wrongCode());
  await input.evaluate(({ form }) => [form.requestSubmit(), form.requestSubmit()]);
  await expect(user.alert).toContainText("4 of 5");
  await user.submit({ code: user.wrongCode() }, "Verify");
  await expect(user.alert).toContainText("3 of 5");
});

test("sends the code at a person's last digit, with their choice to trust, and leaves a filled one to be sent", async ({
  visit,
}) => {
  const user = await (await (await visit({ reuse: false })).exists()).reachChallenge();
  const input = user.page.getByRole("textbox");
  await expect(user.page.getByRole("timer")).toContainText(/\d s/);
  await user.page.clock.install();
  await input.fill(user.wrongCode());
  await user.page.clock.runFor(5000);
  await user.look("challenge-filled");
  await input.clear();
  await input.pressSequentially(user.wrongCode());
  await expect(user.alert).toContainText("4 of 5");
  await user.page.getByLabel("Trust this browser").check();
  await input.pressSequentially(user.code().replace(/^.../, "$& "));
  await user.isOn("Home");
  await user.follow("Security");
  await expect(user.page.getByRole("region", { name: "Trusted browsers" }).getByRole("listitem")).toHaveCount(1);
});

test("waits for the eighth digit of an imported key that has eight", async ({ visit }) => {
  const user = await (await visit()).exists();
  await user.update("Authenticator", "digits = 8");
  await user.reachChallenge();
  await expect(user.page.getByRole("timer")).toContainText(/\d s/);
  await user.page.getByLabel("8-digit code").pressSequentially("00000000", { delay: 400 });
  await expect(user.alert).toContainText(/Wrong code.*4 of 5/);
});

test("never follows a destination off this site", async ({ visit }) => {
  const user = await (await visit()).exists({ enrolled: false });
  await user.page.goto("/login?next=//127.0.0.1:1/");
  await user.signIn();
  await expect(user.page).toHaveURL("/dashboard");
});

test("masks the password, and lets it be pasted", async ({ visit }) => {
  const { page } = await visit({ permissions: ["clipboard-read", "clipboard-write"] });
  await page.goto("/login");
  const input = page.getByLabel("Password");
  await expect(input).toHaveAttribute("type", "password");
  await expect(input).toHaveAttribute("autocomplete", "current-password");
  await page.evaluate(() => navigator.clipboard.writeText("a pasted phrase"));
  await input.press("ControlOrMeta+V");
  await expect(input).toHaveValue("a pasted phrase");
  await page.getByRole("button", { name: "Show password" }).click();
  await expect(input).toHaveAttribute("type", "text");
});

test("opens the lock's page when the lock ends, and leads on after five wrong backup codes", async ({ visit }) => {
  const user = await (await (await visit()).exists()).postPassword();
  for (let count = 0; count < 5; count++) await user.postToAuth("callback/second-factor", { code: user.wrongCode() });
  await user.update("CodeBudget", `"lockedUntil" = (now() AT TIME ZONE 'UTC') + interval '4 seconds'`);
  expect(await (await user.page.goto("/login/2fa?next=/teams")).text()).not.toMatch(/<main.*passkey.*<\/main>/is);
  await user.isOn("Enter the code from your app");

  const code = "AAAA-AAAA-AAAA-AAAA";
  for (let count = 0; count < 4; count++)
    await user.postToAuth("callback/second-factor", { kind: "backup-code", code });
  await user.follow("Use backup code instead");
  await user.submit({ code }, "Verify");
  await expect(user.alert.getByRole("link", { name: "Sign in again" })).toHaveAttribute("href", "/login?next=%2Fteams");
});
