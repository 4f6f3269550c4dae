import { addApp, updateApp } from "@/lib/apps/apps";
import { deleteAnyTeam } from "@/lib/operator/teams";
import { sitePolicy } from "@/lib/policy/site";
import { audienceWords } from "@/lib/web/wording/sso";
import { byCommand } from "@/test/actors";
import { serveOidc } from "@/test/oidc";
import { newTeam } from "@/test/teams";
import { codeOf, ok, setUpWorld } from "@/test/world";
import { expect, test } from "vitest";
import { OIDC_RECIPES } from "./oidc-recipes";
import { PROXY_RECIPES } from "./proxy-recipes";
import { fillRecipe } from "./recipes";

const world = setUpWorld({ APP_URL: "https://sign-in.test", APP_NAME: 'Acme "ID" $1' });
const register = async (...redirectUris) =>
  ok(
    await addApp(byCommand(world.ctx), {
      name: "App",
      redirectUris,
      logoutUris: [],
      teamSlugs: [],
      requiresFactor: false,
    }),
  ).app;

test.each(Object.keys(OIDC_RECIPES))("fills in all of the recipe for %s, with endpoints that exist", async (kind) => {
  const app = await register("https://app.test/anything");
  const { settings } = ok(fillRecipe(world.ctx.config, app, kind, { secret: "s3cret" }));
  for (const value of [app.id, "s3cret", "https://sign-in.test/oidc"]) expect(settings).toContain(value);
  expect(settings).not.toMatch(/<<|>>|= *$|\\ +$/m);

  const call = await serveOidc(world.ctx);
  const published = Object.values(await (await call("/.well-known/openid-configuration")).json());
  for (const [address] of settings.matchAll(/https:\/\/sign-in\.test\/oidc(?!\/\.well)[\w/]*/g))
    expect(published).toContain(address);
});

test("keeps the site's name as text, follows an app under a path, and names the addresses that are missing", async () => {
  const recipe = async (kind, uri) => ok(fillRecipe(world.ctx.config, await register(uri), kind));
  const immich = await recipe("immich", "https://photos.test/auth/login");
  expect(JSON.parse(immich.settings).oauth.buttonText).toBe('Acme "ID" $1');
  expect(immich.missing.map((sentence) => sentence.split(" ").at(-1))).toEqual([
    "https://photos.test/user-settings",
    "app.immich:///oauth-callback",
    "https://photos.test/api/oauth/backchannel-logout",
  ]);
  expect((await recipe("Grafana", "https://ops.test/grafana/login/generic_oauth")).settings).toContain(
    "root_url = https://ops.test/grafana/\n",
  );
  expect(codeOf(fillRecipe(world.ctx.config, await register("https://a.test/"), "constructor"))).toBe("recipe-unknown");
});

test("prints a proxy's recipe only with values that are safe in it, and says when the proxy would not be trusted", async () => {
  const form = { name: "Wiki", redirectUris: [], logoutUris: [], teamSlugs: [], requiresFactor: false };
  const add = (proxyOrigin) => addApp(byCommand(world.ctx), { ...form, proxyOrigin });
  const { app, secret } = ok(await add("https://Wiki.test/"));
  expect([app.proxyOrigin, app.homeUrl, secret]).toEqual(["https://wiki.test", "https://wiki.test", undefined]);
  const refusals = await Promise.all(
    [
      "https://wiki.test",
      "https://wiki.test/docs",
      "https://a;b.test",
      "https://sign-in.test:8443",
      "http://nas.lan",
    ].map(add),
  );
  expect(refusals.map(codeOf)).toEqual([
    "proxy-taken",
    "proxy-unusable",
    "proxy-unusable",
    "proxy-is-here",
    "uri-plain-http",
  ]);

  for (const kind of Object.keys(PROXY_RECIPES)) {
    const { settings, missing, run } = ok(fillRecipe(world.ctx.config, app, kind, { upstream: "wiki:80" }));
    expect([settings.includes("<<"), settings.includes("wiki:80"), run, missing]).toEqual([
      false,
      true,
      true,
      [expect.stringContaining("TRUSTED_PROXIES")],
    ]);
    expect(codeOf(fillRecipe(world.ctx.config, app, kind, { upstream: "a:1; return 200" }))).toBe(
      "recipe-value-unusable",
    );
  }
});

test("prints a line about a group only where it is mapped, and gives Argo CD's second app the first one's rules", async () => {
  const { slug } = await newTeam(world);
  const plain = await register("https://app.test/index.php/apps/user_oidc/code");
  const { app } = ok(
    await updateApp(byCommand(world.ctx), (await register("https://app.test/")).id, {
      name: "Bob's",
      teamSlugs: [slug],
      groups: [`admins=${slug}`],
      requiresFactor: true,
    }),
  );
  const recipe = (one, kind) => ok(fillRecipe(world.ctx.config, one, kind));
  for (const kind of ["gitea", "forgejo", "grafana", "argo-cd", "nextcloud"])
    expect(
      [plain, app].map((one) => recipe(one, kind).settings.includes("admins")),
      kind,
    ).toEqual([false, true]);
  expect(recipe(plain, "grafana").settings).toContain("skip_org_role_sync = true");
  expect(recipe(app, "grafana").settings).not.toContain("editors");
  expect(recipe({ ...plain, logoutUris: ["https://app.test/index.php/"] }, "nextcloud").missing).toContain(
    "For logout, add the address https://app.test/",
  );
  expect(recipe(app, "argo-cd").settings).toContain("refreshTokenThreshold: 2m");
  expect(recipe(app, "argo-cd").notes).toContain(
    `apps add 'Bob'\\''s CLI' --public --redirect-uri http://localhost/auth/callback --team ${slug} --group 'admins=${slug}' --require-2fa`,
  );
});

test("refuses groups that no proxy could pass on, and an address of 2,001 characters", async () => {
  const { slug } = await newTeam(world);
  const { id } = await register("https://app.test/");
  const groups = Array.from({ length: 100 }, (_, index) => `${"部".repeat(60)}${index}=${slug}`);
  const address = (length) => "https://app.test/".padEnd(length, "x");
  const changes = [
    { groups },
    { proxyOrigin: "https://groups.test" },
    { redirectUris: [address(2000)] },
    { redirectUris: [address(2001)] },
    { homeUrl: address(2001) },
  ];
  const outcomes = [];
  for (const change of changes) outcomes.push(codeOf(await updateApp(byCommand(world.ctx), id, change)));
  expect(outcomes).toEqual(["accepted", "groups-too-long", "accepted", "uri-unusable", "home-unusable"]);
});

test("says that nobody can enter an app whose last team is deleted", async () => {
  const team = await newTeam(world);
  const { id } = ok(
    await updateApp(byCommand(world.ctx), (await register("https://app.test/")).id, { teamSlugs: [team.slug] }),
  ).app;
  ok(await deleteAnyTeam(byCommand(world.ctx), team.id));
  const { app } = ok(await updateApp(byCommand(world.ctx), id, { name: "Renamed" }));
  expect(audienceWords(app, await sitePolicy(world.ctx))).toMatch(/^Nobody can enter now/);
});
