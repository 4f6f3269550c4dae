import { freePort } from "@/fixture/port";
import { findApp, updateApp } from "@/lib/apps/apps";
import { fillRecipe } from "@/lib/apps/recipes/recipes";
import { inviteAsOperator } from "@/lib/operator/invitations";
import { sendPasswordReset } from "@/lib/operator/profiles";
import { transaction } from "@/lib/platform/context";
import { addMember } from "@/lib/teams/members";
import { byCommand } from "@/test/actors";
import { without } from "@/test/programs";
import { expect, test } from "./support/fixtures";
import { startNginx } from "./support/nginx";
import { productBehindProvider } from "./support/provider";
import { finishRecovery, passHours, startTheWait } from "./support/recovery";
import { registerApp, startApp } from "./support/relying-party";
import { seedTeam } from "./support/teams";
import { startUpstream } from "./support/upstream";
import { Visitor } from "./support/visitor";

test.describe.configure({ mode: "default" });
test.use({ examinesUnscripted: true });

const product = productBehindProvider({ TRUSTED_PROXIES: "127.0.0.1" });

/** Each gives the address to open, and the one to end at. */
const DESTINATIONS = {
  "a page here": async () => ({ start: async () => "/teams?after=a%26b", end: /\/teams\?after=a%26b$/ }),
  async "an OpenID app"() {
    const app = await startApp(product);
    return { start: async () => (await app.prepare()).start, end: new RegExp(`^${app.url}/callback\\?code=`) };
  },
  async "a proxied app"() {
    test.skip(...without("nginx"));
    const port = await freePort();
    const [origin, ctx] = [`http://wiki.localhost:${port}`, await product.core()];
    const app = await findApp(ctx, (await registerApp(product, { name: "Wiki", proxyOrigin: origin })).id);
    const { settings } = fillRecipe(ctx.config, app, "nginx", { upstream: await startUpstream() });
    const { stop } = await startNginx(port, () => settings.replace("listen ", "listen 127.0.0.1:"));
    return { start: async () => `${origin}/page?a=1`, end: `${origin}/page?a=1`, stop };
  },
};

/** The same person, signed in at the provider. */
const atProvider = (user, provider, email = user.account.email) =>
  new Visitor(user.page, provider, user.smtp, { ...user.account, email }).signedIn({ enrolled: false });

async function invitationTo(user) {
  const team = await seedTeam(product, {});
  await inviteAsOperator(byCommand(await product.core()), user.account.email, { team: team.slug, role: "admin" });
  return (await user.mail(/invit/i)).link;
}

/** Each starts at the sign-in page. */
const DETOURS = {
  async "a reset"(user) {
    await user.exists();
    await user.follow("Forgot your password?");
    await user.submit({ email: user.account.email }, "Send the link");
    await user.openMail(/Reset/);
    await user.submit({ password: (user.account.password = "another long phrase") }, /^Reset password/);
    // In the first tab. The mail's own then leads on too.
    await user.isOn("Sign in");
    await user.postSignIn();
    await user.page.reload();
  },
  async "a sign-up, by way of a dead link"(user) {
    await user.follow("Create an account");
    await user.submit({ email: user.account.email }, "Send the link");
    await user.page.goto((await user.mail(/Finish creating/)).link.replace("token=", "token=x"));
    await user.follow("Get a new link");
    await user.submit({ email: user.account.email }, "Send the link");
    await user.openMail(/Finish creating/);
    await user.submit({ password: user.account.password }, "Create account");
  },
  async "a sign-up with an address that has an account"(user) {
    await user.exists({ enrolled: false });
    await user.follow("Create an account");
    await user.submit({ email: user.account.email }, "Send the link");
    await user.openMail(/already/);
    await user.enterPassword();
  },
  async "an invitation"(user) {
    await user.exists({ enrolled: false });
    await user.page.goto(await invitationTo(user));
    await user.enterPassword();
    await user.press("Accept");
  },
  async "a reset that an operator sends"(user) {
    await user.exists({ enrolled: false });
    await sendPasswordReset(byCommand(await product.core()), user.account.id);
    await user.openMail(/password/i);
    await user.submit({ password: (user.account.password = "another long phrase") }, /^Reset password/);
    await user.enterPassword();
  },
  async "an imported address to confirm"(user) {
    await user.exists({ enrolled: false, emailUnconfirmed: true });
    await user.enterPassword();
    await user.openMail(/Confirm/);
    await user.press("Confirm this address");
    await user.signIn();
  },
  async "a recovery"(user) {
    await (await user.exists()).enterPassword();
    await user.follow("Lost your phone?");
    await startTheWait(user);
    await passHours(user, 72);
    await user.openMail(/can now be finished/);
    await finishRecovery(user);
    await user.signIn();
  },
  async "an outside provider"(user, provider) {
    await atProvider(user, provider);
    await user.press("Continue with Staff ID");
  },
  async "another account"(user, _, absent) {
    await new Visitor(user.page, product, user.smtp, (await absent({ product })).account).enterPassword();
    await user.press("Not you?");
    await (await user.exists({ enrolled: false })).enterPassword();
  },
  async "a second tab"(user) {
    await (await user.exists()).postSignIn();
    await user.page.reload();
  },
};

for (const [destination, prepare] of Object.entries(DESTINATIONS))
  test(`the way to ${destination} outlasts every detour`, async ({ visit, absent, product: provider }) => {
    const { start, end, stop } = await prepare();
    const { page, smtp } = await visit({ product, javaScriptEnabled: false });
    try {
      for (const [detour, take] of Object.entries(DETOURS))
        await test.step(detour, async () => {
          await page.context().clearCookies();
          const user = new Visitor(page, product, smtp, undefined, false);
          await user.page.goto(await start());
          await take(user, provider, absent);
          await expect(user.page).toHaveURL(end);
        });
    } finally {
      await stop?.();
    }
  });

test("keeps what follows a # through another account and a new tab, lets restored tabs go on, and is no trap going Back", async ({
  visit,
  absent,
}) => {
  const { start, end, stop } = await DESTINATIONS["a proxied app"]();
  try {
    const team = await seedTeam(product, { owner: await absent({ product }) });
    const user = await (await visit({ product, reuse: false })).signedIn();
    const member = new Visitor(user.page, product, user.smtp, (await absent({ product })).account);
    const ctx = await product.core();
    await transaction(ctx, (tx) => addMember(tx, team, member.account, "member"));
    const { id } = await ctx.db.app.findUnique({ where: { proxyOrigin: new URL(end).origin } });
    await updateApp(byCommand(ctx), id, { teamSlugs: [team.slug] });

    await user.page.goto(`${await start()}#part`);
    await user.look("app-no-access-proxied");
    await user.press("Use another account");
    const restored = await user.page.context().newPage();
    await restored.goto("/teams#own");
    await expect.poll(() => restored.evaluate(() => localStorage.length)).toBe(2);
    await member.signIn();
    await expect(user.page).toHaveURL(`${end}#part`);

    await restored.evaluate(() => window.dispatchEvent(new Event("focus")));
    await expect(restored).toHaveURL(/\/teams#own$/);

    await user.page.goBack();
    await user.isOn("You are signed in");
    await user.look("app-back");
    await user.follow("Continue to Wiki");
    await expect(user.page).toHaveURL(end);
  } finally {
    await stop();
  }
});

test("going Back from an OpenID app raises no alarm, and a faulty logout still offers to sign out", async ({
  visit,
}) => {
  const [user, app] = [await (await visit({ product, javaScriptEnabled: false })).exists(), await startApp(product)];
  const { finish } = await app.begin(user);
  await user.signIn();
  await finish();
  await user.page.goto(await user.page.goBack().then(() => user.page.url()));
  await user.isOn("You are signed in");
  await user.page.goto(`/oidc/session/end?client_id=${app.id}&id_token_hint=broken`);
  await user.sees("you are still signed in here");
  await user.press("Sign out");
  expect(await user.landsOn("/dashboard")).toBe("/login");
});

test("an invited address gets the account, with its role, whichever address the provider has", async ({
  visit,
  product: provider,
}) => {
  const user = await visit({ product, javaScriptEnabled: false });
  await atProvider(user, provider, `other.${user.account.email}`);
  await user.page.goto(await invitationTo(user));
  await user.press("Continue with Staff ID");
  await user.isOn("Set up two-factor sign-in");
  const made = 'SELECT email, role FROM "User" u LEFT JOIN "Membership" ON "userId" = u.id WHERE email LIKE $1';
  expect(await product.sql(made, [`%${user.account.email}`])).toEqual([{ email: user.account.email, role: "admin" }]);
});

test("an app offers the invitation that would let its user in, and a provider's page names the invited address", async ({
  visit,
  product: provider,
}) => {
  const user = await (await visit({ product, javaScriptEnabled: false })).exists({ enrolled: false });
  const team = await seedTeam(product, {});
  await inviteAsOperator(byCommand(await product.core()), user.account.email, { team: team.slug });
  await atProvider(user, provider, `other.${user.account.email}`);
  await user.openMail(/invit/i);
  await user.press("Continue with Staff ID");
  await user.sees(`Your invitation is for ${user.account.email}`);
  await expect(user.page.getByLabel("E-mail address")).toHaveValue(user.account.email);
  await user.look("new-identity-invited");

  const { finish } = await (await startApp(product, { teamSlugs: [team.slug] })).begin(user);
  await user.enterPassword();
  await user.sees("is invited to one of them");
  await user.look("app-invited");
  await user.press("Accept");
  await finish();
});

test("two tabs that start at the provider each complete, and an account left unlinked ends with the session", async ({
  visit,
  absent,
  product: provider,
}) => {
  const user = await visit({ product, javaScriptEnabled: false });
  const second = new Visitor(await user.page.context().newPage(), product, user.smtp, user.account, false);
  for (const [tab, next] of [
    [user, "/teams"],
    [second, "/settings/security"],
  ]) {
    await tab.page.goto(`/login?next=${next}`);
    await tab.press("Continue with Staff ID");
    await tab.page.waitForURL(`${provider.url}/login?**`);
  }
  const there = await atProvider(user, provider);
  for (const [tab, end] of [
    [user, /\/teams$/],
    [second, /\/security$/],
  ]) {
    await tab.page.reload();
    await expect(tab.page).toHaveURL(end);
  }

  await atProvider(user, provider, `other.${there.account.email}`);
  await second.press("Link Staff ID");
  await second.isOn("Link Staff ID?");
  await user.press("Sign out");
  await new Visitor(user.page, product, user.smtp, (await absent({ product })).account).postSignIn();
  expect(await user.landsOn("/settings/link")).toBe("/settings/security");
});
