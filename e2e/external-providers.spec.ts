import { expect, test } from "./support/fixtures";
import { productBehindProvider } from "./support/provider";
import { enrolAnew, passHours, startTheWait } from "./support/recovery";
import { startApp } from "./support/relying-party";
import { seedTeam } from "./support/teams";
import { Visitor } from "./support/visitor";

const BUTTON = "Continue with Staff ID";

test.describe.configure({ mode: "default" });

const product = productBehindProvider({ AUTH_COMPANY_PROVIDER: "oidc" });

/** The same person, at the provider. They have no second factor there. */
async function staffIdOf(user, provider, email = user.account.email) {
  const there = await new Visitor(user.page, provider, user.smtp, {
    email,
    password: user.account.password,
    key: "",
  }).exists({ enrolled: false });
  const atProvider = () =>
    user.page.waitForURL((url) => url.hostname === "localhost" && /login|step-up/.test(url.pathname));
  return {
    async signsIn() {
      await atProvider();
      await there.enterPassword();
    },
    /** As Google does: it answers from an old session, whatever was asked. */
    async answersSilently() {
      await there.growStale();
      const redirect = (route) =>
        route.fulfill({
          status: 302,
          headers: { location: route.request().url().replace("prompt=login&max_age=30", "") },
        });
      // Not with `times`, which ends the interception while the redirect is under way, and can leave that hanging.
      await user.page.route(/\/oidc\/auth\?.*prompt=login&max_age/, redirect);
      await user.press("Confirm with Staff ID");
      await user.isOn("Check your email");
      await user.page.waitForLoadState("networkidle");
      await user.page.unrouteAll();
    },
    async confirms() {
      await there.growStale();
      await user.press("Confirm with Staff ID");
      await atProvider();
      await there.stepUp();
    },
  };
}

test("signs up through a provider, is challenged after it for an app, steps up and recovers, all without a password", async ({
  visit,
  product: provider,
}) => {
  const user = await visit({ product });
  const staffId = await staffIdOf(user, provider);
  await user.page.goto("/login");
  await user.look("login-providers");
  await user.press(BUTTON);
  await staffId.signsIn();
  await user.page.waitForURL(`${product.url}/dashboard`);
  await user.page.goto("/settings/2fa/setup");
  await user.connectApp();
  await user.saveCodes();

  const app = await startApp(product, {});
  const { finish } = await app.begin(user);
  await user.press(BUTTON);
  await user.sees("Signing in to Ledger");
  expect(await user.landsOn("/dashboard")).toBe("/login/2fa");
  await user.submit({ code: await user.freshCode() }, "Verify");
  expect((await finish()).claims().amr).toEqual(["otp", "mfa"]);

  const again = await app.begin(user, { prompt: "login" });
  await user.isOn("Confirm it's you");
  await user.look("step-up-provider");
  await staffId.confirms();
  await user.sees("The first step is done");
  await user.look("step-up-vouched");
  await user.submit({ code: await user.freshCode() }, "Confirm");
  await again.finish();

  await user.growStale();
  await user.page.goto("/settings/delete");
  await staffId.answersSilently();
  await user.openMail(/Confirm it's you/);
  await user.submit({ code: await user.freshCode() }, "Confirm");
  await user.isOn("Delete your account?");

  await user.page.goto("/settings/security");
  await user.confirm("Unlink", "Unlink this account");
  await user.sees("your only way to sign in");
  await user.look("security-linked");
  await user.follow("Set a password");
  await user.look("set-password");

  await user.page.context().clearCookies({ domain: "127.0.0.1" });
  await user.page.goto("/login");
  await user.press(BUTTON);
  await user.follow("Lost your phone?");
  await user.sees("Recovering");
  await startTheWait(user);
  await passHours(user, 72);
  await user.openMail(/can now be finished/);
  await user.look("recovery-finish-provider");
  await staffId.confirms();
  await user.page.waitForURL(/reauth=/);
  await user.press("Continue");
  await enrolAnew(user);
});

test("someone whom SCIM sent gets in by the company's provider where passwords are off, until it switches them off", async ({
  visit,
  product: provider,
}) => {
  const [operator, user] = [await (await visit({ product })).signedIn({ operator: true }), await visit({ product })];
  await operator.page.goto("/admin/sources");
  await operator.press("Make a token");
  const token = await operator.page.getByText(/^scim_/).textContent();
  await operator.look("console-scim-token");
  const send = (method, path, data) =>
    user.page.request.fetch(`/scim/v2${path}`, { method, data, headers: { authorization: `Bearer ${token}` } });
  const { id } = await (await send("POST", "/Users", { userName: user.account.email })).json();

  const staffId = await staffIdOf(user, provider);
  await provider.command(["teams", "add-member", product.teamAtProvider.slug, user.account.email]);
  const team = await seedTeam(product, {}, { managed: true });
  await operator.page.goto(`/admin/teams/${team.id}`);
  await operator.submit({ group: "sales" }, "Save group");
  await operator.look("console-team-managed");

  await (await product.helpers()).addPasskey(operator.page, operator.account);
  await product.sql('UPDATE "SitePolicy" SET passwords = false');
  try {
    await user.page.goto("/login");
    await expect(user.page.getByLabel("Password")).toHaveCount(0);
    await user.look("login-passwords-off");
    await user.press(BUTTON);
    await staffId.signsIn();
    await user.page.waitForURL(`${product.url}/dashboard`);
    await user.page.goto(team.path);
    await user.isOn(team.name);
    await user.look("team-managed");
  } finally {
    await product.sql('UPDATE "SitePolicy" SET passwords = true');
  }
  await send("PATCH", `/Users/${id}`, { Operations: [{ op: "Replace", path: "active", value: "False" }] });
  expect(await user.landsOn("/dashboard")).toBe("/login");
});

test("links only after the account's own challenge, without JavaScript too, and says when the provider fails", async ({
  visit,
  product: provider,
}) => {
  const browse = (options = {}) => visit({ product, ...options });
  const [byPassword, byMail, fromSecurity] = [
    await (await browse({ javaScriptEnabled: false })).exists(),
    await (await browse()).exists(),
    await (await browse({ javaScriptEnabled: false })).signedIn(),
  ];
  for (const user of [byPassword, byMail]) {
    const staffId = await staffIdOf(user, provider);
    await user.page.goto("/login?next=/teams");
    await user.press(BUTTON);
    await staffId.signsIn();
    await user.isOn("One more step, this once");
    await user.look("provider-unknown");
    expect(await user.landsOn("/dashboard")).toBe("/login");
    if (user === byPassword) {
      await user.follow("Use my password instead");
      await user.enterPassword();
    } else {
      await user.press("Send the link");
      const [{ link }, elsewhere] = [await user.mail(/with Staff ID/), await browse()];
      await elsewhere.page.goto(link);
      await elsewhere.isOn("Open this link where you began");
      await elsewhere.look("provider-elsewhere");
      await user.page.goto(link);
      await user.look("provider-prove");
      await user.press("Continue");
    }
    await user.isOn("Enter the code from your app");
    expect(await user.landsOn("/settings/link")).toBe("/login/2fa");
    await user.submit({ code: await user.freshCode() }, "Verify");
    await user.isOn("Link Staff ID?");
    await user.look("provider-link");
    await user.press("Link Staff ID");
    await expect(user.page).toHaveURL(/\/teams$/);
    await user.mail(/was linked/);
  }

  const staffId = await staffIdOf(fromSecurity, provider, `other.${fromSecurity.account.email}`);
  await fromSecurity.growStale();
  await fromSecurity.page.goto("/settings/security");
  await fromSecurity.press("Link Staff ID");
  await fromSecurity.stepUp();
  await fromSecurity.press("Link Staff ID");
  await staffId.signsIn();
  await fromSecurity.isOn("Link Staff ID?");
  await fromSecurity.press("Link Staff ID");
  await fromSecurity.sees(`Staff ID (other.${fromSecurity.account.email})`);

  const user = byMail;
  await user.page.context().clearCookies();
  const comeBackWith = async (query) => {
    await user.page.goto("/login");
    await user.press(BUTTON);
    await user.page.waitForURL((url) => url.hostname === "localhost");
    await user.page.goto(`/api/auth/callback/oidc?${query}`);
  };
  await comeBackWith("error=access_denied");
  await user.sees("The sign-in at Staff ID was cancelled");
  await user.look("provider-declined");
  await comeBackWith(`code=x&state=another&iss=${product.env.AUTH_OIDC_ISSUER}`);
  await user.sees("begun in another browser");
  expect(await user.postToAuth("callback/outsider", { subject: byMail.account.id })).toBe("identity-unknown");

  provider.run.child.kill("SIGSTOP");
  await user.press(BUTTON).finally(() => provider.run.child.kill("SIGCONT"));
  await user.sees("Staff ID is not answering");
});
