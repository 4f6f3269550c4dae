import { updateApp } from "@/lib/apps/apps";
import { setDisabled } from "@/lib/operator/users";
import { transaction } from "@/lib/platform/context";
import { addMember, removeMember } from "@/lib/teams/members";
import { setTeamPolicy } from "@/lib/teams/policy";
import { findMember } from "@/lib/teams/roles";
import { deleteTeam } from "@/lib/teams/teams";
import { byCommand } from "@/test/actors";
import { dump } from "@/test/sql";
import { once } from "node:events";
import { createServer } from "node:http";
import * as client from "openid-client";
import { expect, test, withAndWithoutJavaScript } from "./support/fixtures";
import { errorOf, startApp } from "./support/relying-party";
import { seedTeam } from "./support/teams";

withAndWithoutJavaScript(() => {
  test("signs in to an app through the challenge, steps up for it, and logs out", async ({ visit, product }) => {
    const user = await (await visit()).exists();
    const [own, other] = [await seedTeam(product, { owner: user }), await seedTeam(product, { owner: user })];
    const app = await startApp(product, { teamSlugs: [own.slug] });
    const { finish } = await app.begin(user);
    await user.sees("To continue to Ledger");
    await user.enterPassword();
    await user.sees(`Signing in to Ledger through Sallyport as ${user.account.email}`);
    await user.look("sso-challenge");
    await user.submit({ code: await user.freshCode() }, "Verify");

    const tokens = await finish();
    const identity = {
      sub: user.account.id,
      email: user.account.email,
      email_verified: true,
      name: user.account.email.split("@")[0],
      preferred_username: expect.any(String),
      teams: [own.id],
    };
    expect(tokens.claims()).toMatchObject({ ...identity, amr: ["pwd", "otp", "mfa"] });
    expect(await client.fetchUserInfo(app.config, tokens.access_token, user.account.id)).toEqual(identity);
    expect(JSON.stringify(tokens.claims())).not.toContain(other.id);
    const stored = await dump(product.databaseUrl());
    for (const secret of [tokens.access_token, tokens.refresh_token, app.secret])
      expect(stored.includes(secret)).toBe(false);

    await user.growStale();
    const silent = await app.tokensFor(user, { prompt: "none", max_age: "3600" });
    expect(silent.claims().auth_time).toBe(tokens.claims().auth_time - 660);
    expect(await errorOf(app.tokensFor(user, { prompt: "none", max_age: "600" }))).toBe("login_required");
    for (const demand of [{ max_age: "600" }, { prompt: "login" }]) {
      const stepped = await app.begin(user, demand);
      await user.sees("Ledger asks for a fresh proof");
      // Going straight to the provider's own address for carrying on must not skip it.
      await user.page.goto(new URL(user.page.url()).searchParams.get("next").replace("/sso/", "/oidc/auth/"));
      await user.stepUp();
      expect((await stepped.finish()).claims().auth_time).toBeGreaterThanOrEqual(tokens.claims().auth_time);
    }

    await user.page.goto(
      client.buildEndSessionUrl(app.config, {
        id_token_hint: tokens.id_token,
        post_logout_redirect_uri: `${app.url}/bye`,
        state: "a b",
      }).href,
    );
    expect(await app.accepts(tokens)).toBe(true);
    await user.look("sso-sign-out");
    await user.page.getByRole("button", { name: "Sign out" }).click();
    await expect(user.page).toHaveURL(`${app.url}/bye?state=a+b`);
    expect([await user.landsOn("/dashboard"), await app.accepts(tokens), await errorOf(app.refresh(tokens))]).toEqual([
      "/login",
      false,
      "invalid_grant",
    ]);
  });
});

test("shows a page of its own for a wrong redirect URI, an unknown app and an expired request, and insists on PKCE", async ({
  visit,
  product,
}) => {
  const [user, app] = [await (await visit()).signedIn(), await startApp(product, { requiresPkce: true })];
  expect((await app.begin(user, { redirect_uri: `${app.url}/callback/../elsewhere` })).status).toBe(400);
  await user.isOn("This app's return address is not registered");
  await expect(user.page.getByRole("link", { name: "Back to Ledger" })).toHaveAttribute("href", app.url);
  await user.look("sso-problem");
  await user.page.goto("/oidc/auth?client_id=nobody");
  await user.isOn("This app is not registered here");
  await user.page.goto(
    client.buildEndSessionUrl(app.config, { post_logout_redirect_uri: `${app.url}/elsewhere` }).href,
  );
  await user.sees("request to sign you out was faulty");
  expect(user.page.url()).not.toContain("elsewhere");
  for (const path of ["/oidc/auth/gone", "/sso/gone"])
    await user.page.goto(path).then(() => user.isOn("This sign-in request has expired"));
  expect(await errorOf(app.tokensFor(user, { code_challenge: "", code_challenge_method: "" }))).toBe("invalid_request");

  await user.page.goto(`/sso/sign-out?app=${app.id}&to=${app.url}/elsewhere`);
  await user.press("Sign out");
  await user.isOn("Sign in");
});

test("gives a pending or overdue user nothing, and ends grants with what they rest on", async ({
  visit,
  product,
  unseen,
}) => {
  const [owner, user] = [
    await (await (await unseen()).exists()).postPassword(),
    await (await visit()).signedIn({ enrolled: false }),
  ];
  const team = await seedTeam(product, { owner, member: user });
  const [app, ctx] = [await startApp(product, { teamSlugs: [team.slug] }), await product.core()];
  const by = await findMember(ctx, { teamId: team.id, role: "owner" });
  const dead = async (tokens) =>
    expect([await app.accepts(tokens), await errorOf(app.refresh(tokens))]).toEqual([false, "invalid_grant"]);
  expect(await errorOf(app.tokensFor(owner, { prompt: "none" }))).toBe("login_required");

  let tokens = await app.tokensFor(user);
  expect(tokens.claims().amr).toEqual(["pwd"]);
  await setTeamPolicy(ctx, by, { required: true, graceDays: 0 });
  await dead(tokens);
  expect(await errorOf(app.tokensFor(user, { prompt: "none" }))).toBe("login_required");
  await setTeamPolicy(ctx, by, { required: false });

  tokens = await app.tokensFor(user);
  await removeMember(ctx, by, user.account.id);
  await app.begin(user);
  await user.isOn("You don't have access to Ledger");
  await user.look("sso-no-access");
  await transaction(ctx, (tx) => addMember(tx, team, user.account, "member"));
  await dead(tokens);

  tokens = await app.tokensFor(user);
  await user.update("Session", `"lastSeenAt" = "lastSeenAt" - interval '61 minutes'`);
  await dead(tokens);
  tokens = await app.tokensFor(await user.postSignIn());
  await setDisabled(byCommand(ctx), user.account.id, true);
  await dead(tokens);

  const outsider = await (await unseen()).signedIn();
  await deleteTeam(ctx, by);
  await updateApp(byCommand(ctx), app.id, {
    name: "Renamed",
    redirectUris: [`${app.url}/callback`],
    logoutUris: [],
    teamSlugs: [],
    requiresFactor: false,
  });
  expect(await errorOf(app.tokensFor(outsider, { prompt: "none" }))).toBe("access_denied");
});

test("leads through enrolment for an app that requires 2FA, and does not count a trusted browser", async ({
  visit,
  product,
}) => {
  const user = await (await visit()).signedIn({ enrolled: false });
  const [strict, lenient] = [await startApp(product, { requiresFactor: true }), await startApp(product)];
  const { finish } = await strict.begin(user);
  await user.sees("requires two-factor sign-in");
  await user.connectApp();
  await user.saveCodes();
  await user.enterPassword();
  await user.page.getByLabel("Trust this browser").check();
  await user.submit({ code: await user.freshCode() }, "Verify");
  expect((await finish()).claims().amr).toContain("mfa");

  await user.page.goto("/dashboard");
  await user.press("Sign out");
  await user.postPassword();
  expect((await lenient.tokensFor(user)).claims().amr).toEqual(["pwd"]);
  await strict.begin(user);
  await user.isOn("Confirm it's you");
});

test("takes a newcomer through sign-up back to the app, and gives no code for another user than the app named", async ({
  visit,
  product,
  absent,
}) => {
  const [user, app] = [await visit(), await startApp(product)];
  const { finish } = await app.begin(user);
  await user.follow("Create an account");
  await user.submit({ email: user.account.email }, "Send the link");
  await user.openMail(/Finish creating/);
  await user.submit({ password: user.account.password }, "Create account");
  const { id_token } = await finish();

  const again = await app.begin(user, { prompt: "login", id_token_hint: id_token });
  await user.press("Sign out");
  user.account.email = (await absent({ enrolled: false })).account.email;
  await user.enterPassword();
  expect(await errorOf(again.finish())).toBe("login_required");
});

test("takes a form from the app's own site, and tries a logout again until the app takes it", async ({
  visit,
  product,
}) => {
  const answers = [503, 200];
  const server = createServer((_, response) => response.writeHead(answers.shift() ?? 200).end());
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  const user = await (await visit()).signedIn();
  const app = await startApp(product, { backchannelLogoutUri: `http://127.0.0.1:${server.address().port}` });

  const { start, finishAt } = await app.prepare({ prompt: "none" });
  const inputs = [...new URL(start).searchParams].map(([name, value]) => `<input name="${name}" value="${value}">`);
  await user.page.goto(app.url);
  await user.page.route(`${app.url}/form`, (route) =>
    route.fulfill({
      contentType: "text/html",
      body: `<form method="post" action="${product.url}/oidc/auth">${inputs.join("")}<button>Go</button></form>`,
    }),
  );
  await user.page.goto(`${app.url}/form`);
  await user.page.getByRole("button").click();
  await expect(user.page).toHaveURL(/callback/);
  expect((await finishAt(user.page.url())).claims().sid).toBeTruthy();

  await user.page.goto("/dashboard");
  await user.press("Sign out");
  await expect.poll(() => answers, { timeout: 30_000 }).toEqual([]);
});
