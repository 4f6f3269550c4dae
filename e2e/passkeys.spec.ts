import { plugIn as plugInAuthenticator } from "@/fixture/passkeys";
import { expect, test, withoutJavaScript } from "./support/fixtures";
import { passDays, seedTeam } from "./support/teams";

const SECURITY = "/settings/security";

/** Autofill is off until a test turns it on. */
async function plugIn({ page }) {
  const { cdp, authenticatorId } = await plugInAuthenticator(page);
  await page.addInitScript(() => {
    if (sessionStorage.autofill) PublicKeyCredential.isConditionalMediationAvailable = async () => true;
  });
  return {
    count: async () => (await cdp.send("WebAuthn.getCredentials", { authenticatorId })).credentials.length,
    forget: () => cdp.send("WebAuthn.clearCredentials", { authenticatorId }),
  };
}

async function usePasskey(user, button = "Use a passkey") {
  await user.page.getByRole("button", { name: button }).click();
}

test("registers a passkey, and uses it as second factor, for step-up, alone and through autofill, then removes it", async ({
  visit,
}) => {
  const user = await visit();
  const { page } = user;
  const authenticator = await plugIn(user);
  await user.signedIn({ enrolled: false });
  await page.goto(SECURITY);
  await usePasskey(user, "Add a passkey");
  await user.saveCodes();
  await user.sees("to try your passkey");

  await user.enterPassword();
  await user.isOn("Confirm with your passkey");
  await user.look("challenge-passkey");
  await usePasskey(user);
  await user.isOn("Home");

  await user.growStale();
  await page.goto(SECURITY);
  await user.follow(/^Rename or remove Chrom/);
  await user.sees("Last used");
  await user.look("device");
  await user.submit({ name: "Laptop" }, "Rename");
  await user.isOn("Confirm it's you");
  await page.getByLabel("Password").fill(user.account.password);
  await usePasskey(user);
  await user.press("Rename");
  await user.sees(/Laptop\s*Passkey · last used/);
  await usePasskey(user, "Add a passkey");
  await user.sees("This device already has a passkey");

  await user.press("Sign out");

  await usePasskey(user);
  await user.isOn("Home");
  await user.press("Sign out");
  await expect(page.getByLabel("E-mail address")).toHaveAttribute("autocomplete", "username webauthn");
  await page.evaluate(() => (sessionStorage.autofill = "on"));
  await page.goto(`/login?next=${SECURITY}`);
  await user.isOn("Security settings");

  await user.follow("Rename or remove Laptop");
  await user.confirm("Remove", "Remove it");
  await user.sees("Set up two-factor sign-in");
  await expect.poll(authenticator.count).toBe(0);
});

test("has the browser forget a passkey that was removed from elsewhere", async ({ visit, product }) => {
  const user = await visit();
  const authenticator = await plugIn(user);
  await (await user.signedIn()).page.goto(SECURITY);
  await usePasskey(user, "Add a passkey");
  await user.sees("Passkey added");
  await user.press("Sign out");
  await product.sql('DELETE FROM "Passkey" WHERE "userId" = $1', [user.account.id]);
  expect(await authenticator.count()).toBe(1);
  await usePasskey(user);
  await user.sees("has been removed");
  await expect.poll(authenticator.count).toBe(0);
});

test("steps up before adding a passkey, and falls back to the app when the prompt fails or the browser has none", async ({
  visit,
}) => {
  const user = await visit();
  const authenticator = await plugIn(user);
  await user.signedIn();
  await user.growStale();
  await user.page.goto(SECURITY);
  await usePasskey(user, "Add a passkey");
  await user.stepUp();
  await usePasskey(user, "Add a passkey");
  await user.sees("Passkey added");
  await user.look("security-passkey");
  await user.press("Sign out");

  await authenticator.forget();
  await user.reachChallenge();
  await usePasskey(user);
  await user.sees("The passkey prompt was closed or timed out");
  await user.look("challenge-passkey-failed");
  await user.page.evaluate(() => delete window.PublicKeyCredential);
  await usePasskey(user);
  await user.sees("This browser can't use passkeys");
  await user.submit({ code: await user.freshCode() }, "Verify");
  await user.isOn("Home");
});

test("a team requires passkeys: reminders, then enrolment alone, then no app codes", async ({ visit, product }) => {
  const [admin, member] = [await visit(), await visit()];
  for (const user of [admin, member]) await plugIn(user).then(() => user.signedIn());
  const team = await seedTeam(product, { owner: admin, member });
  await admin.page.goto("/settings/2fa/passkey");
  await usePasskey(admin, "Add a passkey");
  await admin.sees("Passkey added");
  await admin.page.goto(`${team.path}/policy`);
  await admin.page.getByLabel("Require passkeys").check();
  await admin.submit({ passkeyGraceDays: "5" }, "Save policy");
  await admin.sees("affects 1 member");
  await admin.press("Confirm and save");
  await admin.look("team-policy-passkeys");

  await member.mail(/Set up a passkey within 5 days/);
  await member.arrive();
  await member.sees("requires a passkey from");
  await passDays(product, team.slug, 5);
  await member.press("Sign out");
  await member.signIn();
  await member.isOn("Set up a passkey");
  await member.look("setup-passkey");
  expect(await member.landsOn("/dashboard")).toBe("/settings/2fa/setup");
  await usePasskey(member, "Add a passkey");
  await member.sees("Passkey added");

  await member.press("Sign out");
  await member.reachChallenge();
  await member.isOn("Confirm with your passkey");
  expect(await member.postToAuth("callback/second-factor", { code: await member.freshCode() })).toBe(
    "passkey-required",
  );
  await usePasskey(member);
  await member.isOn("Home");
});

withoutJavaScript(() => {
  test("adds a second app, trusts the browser, revokes that, and loses the choice when a team forbids it", async ({
    visit,
    product,
  }) => {
    const user = await (await visit()).signedIn();
    const trust = user.page.getByLabel("Trust this browser for 30 days");
    const signInTrusting = async () => {
      await user.press("Sign out");
      await user.reachChallenge();
      await expect(trust).not.toBeChecked();
      await trust.check();
      await user.submit({ code: await user.freshCode() }, "Verify");
    };
    await user.page.goto(SECURITY);
    await user.follow("Add an authenticator app");
    await user.page.getByLabel("Name (optional)").fill("Work phone");
    await user.connectApp();
    await user.sees(/Authenticator app.*Work phone/s);

    await signInTrusting();
    await user.press("Sign out");
    await user.enterPassword();
    await user.isOn("Home");
    await user.page.goto(SECURITY);
    await user.confirm("Revoke", "Stop trusting it");
    await user.submit({ code: await user.freshCode() }, "Confirm");
    await user.confirm("Revoke", "Stop trusting it");

    await signInTrusting();
    await user.page.goto(`${(await seedTeam(product, { owner: user })).path}/policy`);
    await user.page.getByLabel("Allow members to trust").uncheck();
    await user.press("Save policy");
    await user.press("Sign out");
    await user.reachChallenge();
    await user.isOn("Enter the code from your app");
    await expect(trust).toHaveCount(0);
  });
});
