import { freePort } from "@/fixture/port";
import { claimUsernames, usernameFrom } from "@/lib/accounts/usernames";
import { setDisabled } from "@/lib/operator/users";
import { transaction } from "@/lib/platform/context";
import { byCommand } from "@/test/actors";
import { PYTHON, fileOf, without } from "@/test/programs";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { chownSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import path from "node:path";
import { startApache } from "./support/apache";
import { startDaemon, writeInto } from "./support/daemon";
import { expect, test } from "./support/fixtures";
import { registerApp } from "./support/relying-party";
import { seedTeam } from "./support/teams";
import { startUpstream } from "./support/upstream";
import { Visitor } from "./support/visitor";

// Clients that other people wrote, each on its own defaults.

async function register(product, flags: string) {
  const { stdout } = await product.command(["apps", "add", "Real", ...flags.split(" "), "--json"]);
  return JSON.parse(stdout);
}

for (const setUp of ["its defaults", "the printed recipe"])
  test(`Apache's mod_auth_openidc signs in, refreshes and is signed out, on ${setUp}`, async ({ visit, product }) => {
    test.skip(...without("apache", "authOpenidc"));
    const port = await freePort();
    const url = `http://127.0.0.1:${port}`;
    const { client_id, client_secret, issuer } = await register(
      product,
      `--redirect-uri ${url}/redirect_uri --logout-uri ${url}/ --backchannel-logout-uri ${url}/redirect_uri?logout=backchannel`,
    );
    const settings =
      setUp === "its defaults"
        ? `OIDCProviderMetadataURL ${issuer}/.well-known/openid-configuration\nOIDCClientID ${client_id}\nOIDCClientSecret ${client_secret}
           OIDCRedirectURI ${url}/redirect_uri\nOIDCCryptoPassphrase any\n<Location />\nAuthType openid-connect\nRequire valid-user\n</Location>`
        : (await product.command(["apps", "recipe", client_id, "mod_auth_openidc", "--new-secret"])).stdout;
    const server = await startApache(port, ["auth_openidc"], () => `OIDCInfoHook access_token id_token\n${settings}`);
    try {
      const user = await (await visit()).exists();
      const status = async () => (await user.page.request.get(`${url}/page.html`, { maxRedirects: 0 })).status();
      const info = async (query = "") => (await user.page.request.get(`${url}/redirect_uri?info=json${query}`)).json();
      await user.page.goto(`${url}/page.html`);
      await user.signIn();
      await user.isOn("Behind Apache");
      expect((await info("&access_token_refresh_interval=0")).access_token).toMatch(/.{20}/);
      const first = (await info()).access_token;
      await expect.poll(async () => (await info("&access_token_refresh_interval=0")).access_token).not.toBe(first);

      if (setUp === "its defaults") {
        await user.page.goto(`${url}/redirect_uri?logout=${encodeURIComponent(`${url}/`)}`);
        await user.page.getByRole("button", { name: "Sign out" }).click();
        await user.sees("To continue to Real");
      } else {
        expect([await status(), (await info()).id_token.preferred_username]).toEqual([
          200,
          user.account.email.split("@")[0],
        ]);
        await setDisabled(byCommand(await product.core()), user.account.id, true);
        await expect.poll(status).not.toBe(200);
      }
    } finally {
      await server.stop();
    }
  });

test("Python's Authlib signs in and refreshes", async ({ visit, product }) => {
  test.skip(...without("authlib"));
  const port = await freePort();
  const url = `http://127.0.0.1:${port}`;
  const { client_id, client_secret, issuer } = await register(product, `--redirect-uri ${url}/callback`);
  const env = { PORT: `${port}`, ISSUER: issuer, CLIENT_ID: client_id, CLIENT_SECRET: client_secret };
  const server = await startDaemon(port, () => [PYTHON, "e2e/clients/authlib_app.py"], env);
  try {
    const user = await (await visit()).exists({ name: "Py Thon" });
    await user.page.goto(url);
    await user.signIn();
    await expect(user.page.locator("body")).toContainText("Py Thon");
    expect(await (await user.page.request.get(`${url}/refresh`)).json()).toMatchObject({
      email: user.account.email,
      groups: [],
    });
  } finally {
    await server.stop();
  }
});

test("oidc-client-ts signs in through a pop-up with a hint, refreshes, chooses an account and signs out", async ({
  visit,
  product,
}) => {
  const library = readFileSync("node_modules/oidc-client-ts/dist/browser/oidc-client-ts.min.js", "utf8");
  const server = createServer((request, response) => {
    const settings = {
      authority: issuer,
      client_id,
      redirect_uri: `${url}/in`,
      post_logout_redirect_uri: `${url}/out`,
    };
    const finish =
      { "/in": "users.signinCallback()", "/out": "users.signoutCallback()" }[request.url.split("?")[0]] ?? "";
    response.setHeader("Content-Type", "text/html");
    response.end(
      `<script>${library}</script><script>users = new oidc.UserManager(${JSON.stringify(settings)}); ${finish}</script>`,
    );
  });
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  const url = `http://127.0.0.1:${server.address().port}`;
  const { client_id, issuer } = await register(
    product,
    `--public --offline --redirect-uri ${url}/in --logout-uri ${url}/out`,
  );

  const user = await (await visit()).exists();
  await user.page.goto(url);
  async function inPopUp(call: string, steps) {
    const opening = user.page.waitForEvent("popup");
    const done = user.page.evaluate(`users.${call}.then((user) => user?.profile.sub)`);
    await steps(new Visitor(await opening, product, user.smtp, user.account));
    return done;
  }
  const signIn = async (popUp) => {
    await expect(popUp.page.getByLabel("E-mail address")).toHaveValue(user.account.email);
    await popUp.submit({ password: user.account.password }, "Sign in");
    await popUp.page.getByLabel("6-digit code").fill(user.code());
    await popUp.page.getByRole("button", { name: "Verify" }).click();
  };
  expect(await inPopUp(`signinPopup({ login_hint: "${user.account.email}" })`, signIn)).toBe(user.account.id);
  const choose = async (popUp) => {
    await popUp.isOn("Choose an account");
    await popUp.look("sso-choose");
    await popUp.follow("Continue with this account");
  };
  expect(await inPopUp('signinPopup({ prompt: "select_account" })', choose)).toBe(user.account.id);
  expect(await user.page.evaluate("users.signinSilent().then((user) => user.profile.sub)")).toBe(user.account.id);

  const settings = new Visitor(await user.page.context().newPage(), product, user.smtp, user.account);
  await settings.page.goto("/settings/security");
  await settings.look("security-apps");
  await settings.confirm("Revoke", "Revoke its access");
  expect(await user.page.evaluate("users.signinSilent().catch((failure) => failure.error)")).toBe("invalid_grant");

  await inPopUp("signoutPopup()", (popUp) => popUp.page.getByRole("button", { name: "Sign out" }).click());
  expect(await user.landsOn("/dashboard")).toBe("/login");
  expect((await user.page.request.get("/login")).headers()["cross-origin-opener-policy"]).toBe("same-origin");
});

const printed = async (product, id, kind) =>
  (await product.command(["apps", "recipe", id, kind, "--new-secret"])).stdout;

test("oauth2-proxy signs in and passes the user on, on the printed recipe", async ({ visit, product }) => {
  test.skip(...without("oauth2Proxy"));
  const port = await freePort();
  const url = `http://localhost:${port}`;
  const { id } = await registerApp(product, { redirectUris: [`${url}/oauth2/callback`] });
  const [recipe, upstream] = [await printed(product, id, "oauth2-proxy"), await startUpstream()];
  const server = await startDaemon(port, (folder) => [
    fileOf("oauth2Proxy"),
    `--config=${writeInto(folder, "oauth2-proxy.cfg", recipe)}`,
    `--http-address=127.0.0.1:${port}`,
    `--upstream=http://${upstream}`,
  ]);
  try {
    const user = await (await visit({ javaScriptEnabled: false })).exists();
    await user.page.goto(`${url}/oauth2/start?rd=/page`);
    await user.signIn();
    await expect(user.page).toHaveURL(`${url}/page`);
    expect(await (await user.page.goto(`${url}/oauth2/userinfo`)).json()).toMatchObject({ email: user.account.email });
  } finally {
    await server.stop();
  }
});

test("Gitea signs in with each username that we make, and names its admins, on the printed recipe", async ({
  product,
  unseen,
}) => {
  test.skip(...without("gitea"));
  const port = await freePort();
  const url = `http://127.0.0.1:${port}`;
  const admin = await (await unseen()).signedIn();
  const team = await seedTeam(product, { owner: admin });
  const { id } = await registerApp(product, {
    redirectUris: [`${url}/user/oauth2/sallyport/callback`],
    groups: [`admins=${team.slug}`],
  });
  const recipe = await printed(product, id, "gitea");
  // Gitea refuses to run as root.
  const owner = process.getuid() === 0 ? { uid: 65534, gid: 65534 } : {};
  const env = { PATH: `${path.dirname(fileOf("gitea"))}:${process.env.PATH}` };
  let inShell;
  const server = await startDaemon(
    port,
    (folder) => {
      if (owner.uid) chownSync(folder, owner.uid, owner.gid);
      Object.assign(env, { HOME: folder, GITEA_WORK_DIR: folder, GITEA_CUSTOM: `${folder}/custom` });
      inShell = (input) => execFileSync("sh", ["-e"], { input, env, cwd: folder, encoding: "utf8", ...owner });
      const ini = `[server]\nHTTP_ADDR = 127.0.0.1\nHTTP_PORT = ${port}\nROOT_URL = ${url}/\nDISABLE_SSH = true\nOFFLINE_MODE = true
[database]\nDB_TYPE = sqlite3\n[security]\nINSTALL_LOCK = true\n[cron.update_checker]\nENABLED = false
[oauth2]\nENABLED = false\n[oauth2_client]\nENABLE_AUTO_REGISTRATION = true\nUSERNAME = preferred_username`;
      inShell(`mkdir -p custom/conf; echo '${ini}' > custom/conf/app.ini; gitea migrate\n${recipe}`);
      return [fileOf("gitea"), "web"];
    },
    env,
    owner,
  );
  try {
    const enter = async ({ page }) => (await page.request.get(`${url}/user/oauth2/sallyport`)).url();
    expect(await enter(admin)).toBe(`${url}/`);
    const ctx = await product.core();
    const made = [];
    for (const first of ["ann_", "j--k", "_svc", "pat-", "api", "ann.keys", "x".repeat(50)]) {
      const user = await (await unseen()).signedIn();
      const [userId, email] = [user.account.id, `${first}@example.test`];
      const username = (
        await transaction(ctx, (tx) => claimUsernames(tx, [{ userId, email, plain: usernameFrom(email) }]))
      ).get(userId);
      await ctx.db.user.update({ where: { id: userId }, data: { username } });
      expect(await enter(user), username).toBe(`${url}/`);
      made.push(username);
    }
    const listed = inShell("gitea admin user list")
      .trim()
      .split("\n")
      .slice(1)
      .map((line) => line.split(/\s+/));
    expect(listed.map(([, username, , , isAdmin]) => [username, isAdmin])).toEqual([
      [expect.any(String), "true"],
      ...made.map((name) => [name, "false"]),
    ]);
  } finally {
    await server.stop();
  }
});
