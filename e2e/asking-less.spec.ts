import { plugIn } from "@/fixture/passkeys";
import express from "express";
import { auth } from "express-oauth2-jwt-bearer";
import { once } from "node:events";
import * as client from "openid-client";
import { expect, test, withoutJavaScript } from "./support/fixtures";
import { startApp } from "./support/relying-party";

test.afterEach(({ product }) => product.sql('UPDATE "SitePolicy" SET "staySignedIn" = 0'));

test("stays signed in over a restart of the browser but not for the console, and is offered a passkey once", async ({
  visit,
  product,
}) => {
  await product.command(["policy", "set", "--stay-signed-in", "14"]);
  const user = await (await visit()).exists({ username: "stayer", operator: true });
  const { page } = user;
  await plugIn(page);
  async function signIn() {
    await page.goto("/login");
    await page.getByLabel("stay signed in for 14 days").check();
    await user.look("login-stay");
    await user.submit({ email: "Stayer", password: user.account.password }, "Sign in");
    await expect(page.locator('[name="can-make-passkey"]')).toBeAttached();
    await user.submit({ code: await user.freshCode() }, "Verify");
  }
  await signIn();
  await user.isOn("Skip the code with a passkey");
  await user.look("passkey-offer");
  await user.follow("Not now");
  await user.press("Sign out");
  await signIn();
  await user.isOn("Home");

  await page.request.get("/api/auth/session");
  const cookies = (await page.context().cookies()).filter(({ expires }) => expires > Date.now() / 1000 + 14 * 86_400);
  await page.context().clearCookies();
  await page.context().addCookies(cookies);
  await user.update(
    "Session",
    `"lastSeenAt" = "lastSeenAt" - interval '3 days', "provedAt" = "provedAt" - interval '3 days'`,
  );
  await page.goto("/settings/security");
  await user.sees("stays signed in until");
  await page.goto("/admin/policy");
  await user.stepUp();
  await expect(page.getByLabel("Days to stay signed in")).toHaveValue("14");
  await user.look("admin-policy-staying");
});

test("a trusted browser is asked for the code alone by an app that requires 2FA, and for a passkey by one that requires that", async ({
  visit,
  product,
}) => {
  const user = await (await visit()).exists();
  const [ledger, vault] = [
    await startApp(product, { requiresFactor: true }),
    await startApp(product, { requiresPasskey: true }),
  ];
  await user.reachChallenge();
  await user.page.getByLabel("Trust this browser").check();
  await user.submit({ code: user.code() }, "Verify");
  await user.press("Sign out");

  const { finish } = await ledger.begin(user);
  await user.isOn("Sign in");
  await user.enterPassword();
  await user.sees("Ledger also asks for your second factor");
  await expect(user.page.locator('main [name="password"]')).toHaveCount(0);
  await user.look("step-up-factor-alone");
  await user.submit({ code: await user.freshCode() }, "Confirm");
  expect((await finish()).claims().amr).toEqual(["pwd", "otp", "mfa"]);

  await plugIn(user.page);
  const second = await vault.begin(user);
  await user.page.getByRole("button", { name: "Add a passkey" }).click();
  expect((await second.finish()).claims().amr).toContain("pop");
});

test("takes the offer of a passkey on the way to an app, and arrives there", async ({ visit, product }) => {
  const user = await (await visit()).exists();
  await plugIn(user.page);
  const { finish } = await (await startApp(product)).begin(user);
  await user.isOn("Sign in");
  await user.enterPassword();
  await expect(user.page.locator('[name="can-make-passkey"]')).toBeAttached();
  await user.submit({ code: user.code() }, "Verify");
  await user.page.getByRole("button", { name: "Add a passkey" }).click();
  expect((await finish()).claims().amr).toContain("pop");
});

withoutJavaScript(() => {
  test("signs openid-client in by the device flow, and an API's middleware takes its token and refuses one for another API", async ({
    visit,
    product,
  }) => {
    const user = await (await visit()).exists();
    const flags = ["--device-flow", "--public", "--require-2fa", "--resource", "https://books.test", "--json"];
    const { client_id } = JSON.parse((await product.command(["apps", "add", "Books CLI", ...flags])).stdout);
    const config = await client.discovery(new URL(`${product.url}/oidc`), client_id, undefined, client.None(), {
      algorithm: "oauth2",
      execute: [client.allowInsecureRequests],
    });
    const asked = await client.initiateDeviceAuthorization(config, { scope: "openid" });
    const polled = client.pollDeviceAuthorizationGrant(config, asked);

    await user.page.goto(asked.verification_uri_complete);
    await user.signIn();
    await user.look("device-code");
    await user.submit({ user_code: "BBBB-BBBB" }, "Continue");
    await user.sees("That code is wrong");
    await user.submit({ user_code: asked.user_code }, "Continue");
    await user.isOn("Sign in to Books CLI on that device?");
    await user.sees(/127\.0\.0\.1.*If someone else sent you the code/);
    await user.look("device-confirm");
    await user.press("Allow");
    await user.isOn("The device may sign in");
    const { access_token } = await polled;

    const api = express().set("env", "test");
    for (const name of ["books", "stock"])
      api.get(
        `/${name}`,
        auth({ issuerBaseURL: `${product.url}/oidc`, audience: `https://${name}.test`, strict: true }),
        (request, response) => response.json(request.auth.payload.amr),
      );
    const server = api.listen(0, "127.0.0.1").unref();
    await once(server, "listening");
    const call = (name) =>
      fetch(`http://127.0.0.1:${server.address().port}/${name}`, {
        headers: { authorization: `Bearer ${access_token}` },
      });
    expect(await (await call("books")).json()).toContain("mfa");
    expect((await call("stock")).headers.get("www-authenticate")).toContain("Unexpected 'aud' value");
    server.close();
  });
});
