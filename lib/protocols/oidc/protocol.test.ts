import { endSession } from "@/lib/accounts/sessions/sessions";
import { addApp } from "@/lib/apps/apps";
import { SECOND } from "@/lib/platform/clock";
import { byCommand } from "@/test/actors";
import { PKCE, plainClient, VERIFIER } from "@/test/oidc";
import { newPerson } from "@/test/people";
import { newTeam } from "@/test/teams";
import { codeOf, setUpWorld, times } from "@/test/world";
import { expect, test } from "vitest";
import { saveGrant } from "./grants";

const world = setUpWorld({ APP_URL: "https://sign-in.test", FLOOD_LIMIT_PER_MINUTE: "100000" });
const signedIn = async () => (await newPerson(world)).signIn();

test("checks PKCE whenever it is sent, lets nobody strip it, and requires it where it must", async () => {
  const [app, session] = [await plainClient(world), await signedIn()];
  const exchange = async (sent, code_verifier) =>
    (await app.exchange((await app.authorize(session, sent)).code, { code_verifier })).error;
  expect([await exchange({}), await exchange(PKCE, VERIFIER)]).toEqual([undefined, undefined]);
  expect([await exchange(PKCE), await exchange(PKCE, "w".repeat(43)), await exchange({}, VERIFIER)]).toEqual([
    "invalid_grant",
    "invalid_grant",
    "invalid_request",
  ]);
  expect((await app.authorize(session, { ...PKCE, code_challenge_method: "plain" })).error).toBe("invalid_request");
  for (const settings of [{ public: true }, { requiresPkce: true }])
    expect((await (await plainClient(world, settings)).authorize(session)).error).toBe("invalid_request");
});

test("gives names, the operator's groups and the app's own claims, and none of another app's", async () => {
  const [admins, lookalike] = [await newTeam(world, "IT"), await newTeam(world, "admins")];
  await admins.owner.set({ name: "Zoë Ø" });
  const app = await plainClient(world, {
    groups: [`admins=${admins.slug}`, `a:b=${admins.slug}`],
    claims: ["role=viewer", 'perms=["read"]', "quota=5", "id=12345678901234567890"],
    groupClaims: ["admins:role=admin", 'a:b:perms=["write"]', "admins:https://x.test/flag=true"],
  });
  const tokens = await app.tokensFor(await admins.owner.signIn(), { scope: "openid profile" });
  const { username } = await admins.owner.set({});
  const expected = {
    name: "Zoë Ø",
    preferred_username: username,
    teams: [],
    role: "admin",
    perms: ["write", "read"],
    quota: 5,
    id: "12345678901234567890",
    "https://x.test/flag": true,
  };
  for (const claims of [tokens.claims, await app.userinfo(tokens)]) {
    expect(claims).toMatchObject(expected);
    expect(claims.groups.toSorted()).toEqual(["a:b", "admins"]);
  }

  const externalIdentity = await lookalike.owner.signIn();
  expect(await app.userinfo(await app.tokensFor(externalIdentity))).toEqual({
    sub: lookalike.owner.id,
    teams: [],
    groups: [],
    role: "viewer",
    perms: ["read"],
    quota: 5,
    id: expected.id,
  });
  const other = await plainClient(world);
  expect(await other.userinfo(await other.tokensFor(externalIdentity))).toEqual({ sub: lookalike.owner.id, teams: [] });
});

test("serves a public app without a secret, at its own origins and scheme, and on any port of loopback", async () => {
  const redirectUris = ["https://spa.test/cb", "app.immich:///oauth-callback", "http://127.0.0.1/cb"];
  const [app, session] = [await plainClient(world, { public: true, redirectUris }), await signedIn()];
  const signIn = async (redirect_uri, origin) => {
    const { code, at } = await app.authorize(session, { ...PKCE, redirect_uri });
    const { access_token, cors } = await app.exchange(
      code,
      { code_verifier: VERIFIER, redirect_uri },
      origin && { origin },
    );
    return [at, Boolean(access_token), cors];
  };
  expect(await signIn(redirectUris[0], "https://spa.test")).toEqual([redirectUris[0], true, "https://spa.test"]);
  expect(await signIn(redirectUris[0], "https://evil.test")).toEqual([redirectUris[0], false, null]);
  expect((await signIn(redirectUris[1])).slice(0, 2)).toEqual([redirectUris[1], true]);
  expect(await signIn("http://127.0.0.1:51234/cb", "http://127.0.0.1:51234")).toEqual([
    "http://127.0.0.1:51234/cb",
    true,
    "http://127.0.0.1:51234",
  ]);
  for (const redirect_uri of [
    "http://127.0.0.1:1/other",
    "http://127.0.0.1:1@evil.test/cb",
    "http://127.0.0.1:99999/cb",
    "https://spa.test:444/cb",
    "app.other:///oauth-callback",
  ])
    expect((await app.authorize(session, { ...PKCE, redirect_uri })).at, redirect_uri).toBe("/sso/problem");

  const server = await plainClient(world, { redirectUris, logoutUris: ["https://spa.test/bye"] });
  for (const redirect_uri of ["http://127.0.0.1:51234/cb", "https://spa.test/bye"])
    expect((await server.authorize(session, { redirect_uri })).at).toBe("/sso/problem");
  expect((await server.exchange((await server.authorize(session)).code, { client_secret: undefined })).error).toBe(
    "invalid_client",
  );
});

test.each([
  [{ redirectUris: ["http://nas.lan/cb"] }, "uri-plain-http"],
  [{ redirectUris: ["http://nas.lan/cb"], allowsHttp: true }, "accepted"],
  [{ redirectUris: ["javascript://%0aalert(1)"] }, "uri-unusable"],
  [{ redirectUris: ["https:/app.test"] }, "uri-unusable"],
  [{ redirectUris: ["localhost:3000/cb"] }, "uri-unusable"],
  [{ backchannelLogoutUri: "app.phone:/logout" }, "uri-unusable"],
  [{ backchannelLogoutUri: "http://nas.lan/logout" }, "uri-plain-http"],
  [{ homeUrl: "javascript:alert(1)" }, "home-unusable"],
  [{ groups: ["admins"] }, "group-unusable"],
  [{ groups: ["a,b=team"] }, "group-unusable"],
  [{ groups: ["admins=nobody"] }, "team-unknown"],
  [{ claims: ["sub=root"] }, "claim-reserved"],
  [{ claims: ["roles=[admin]"] }, "claim-unusable"],
  [{ claims: ["__proto__=1"] }, "claim-unusable"],
  [{ groupClaims: ["admins:role=admin"] }, "claim-group-unknown"],
])("answers the registration of %j with %s", async (settings, code) => {
  const form = {
    name: "App",
    redirectUris: ["https://app.test/cb"],
    logoutUris: [],
    teamSlugs: [],
    requiresFactor: false,
  };
  expect(codeOf(await addApp(byCommand(world.ctx), { ...form, ...settings }))).toBe(code);
});

test("lets a refresh repeat scopes that were dropped, but gain none", async () => {
  const app = await plainClient(world);
  const scope = "openid groups offline_access roles";
  const tokens = await app.tokensFor(await signedIn(), { scope });
  expect((await app.refresh(tokens, { scope: "openid email" })).error).toBe("invalid_scope");
  expect(await app.refresh(tokens, { scope })).toMatchObject({ scope: "openid groups" });
});

test("lets refreshes within five seconds all succeed, and ends the grant at a later reuse", async () => {
  const app = await plainClient(world);
  const tokens = await app.tokensFor(await signedIn());
  const renewed = await times(6, () => app.refresh(tokens));
  world.wait(4 * SECOND);
  renewed.push(await app.refresh(tokens));
  expect(renewed.map(({ error }) => error)).toEqual(Array(7).fill(undefined));
  world.wait(SECOND);
  expect([(await app.refresh(tokens)).error, (await app.refresh(renewed[0])).error]).toEqual([
    "invalid_grant",
    "invalid_grant",
  ]);
});

test("turns a form at the authorization and logout endpoints into the same request", async () => {
  const { call } = await plainClient(world);
  for (const path of ["/auth", "/session/end"]) {
    const response = await call(path, { method: "POST", body: new URLSearchParams({ state: "a b\r\n&é" }) });
    expect([response.status, response.headers.get("location")]).toEqual([
      303,
      `https://sign-in.test/oidc${path}?state=a+b%0D%0A%26%C3%A9`,
    ]);
  }
});

test.each([{}, { public: true }, { offline: true }])(
  "gives a pending, overdue or disabled user no code for an app with %j",
  async (settings) => {
    const [app, team] = [await plainClient(world, settings), await newTeam(world)];
    const [late, disabled] = [await team.add(await newPerson(world)), await newPerson(world)];
    const sessions = [await team.owner.enterPassword(), await late.signIn(), await disabled.signIn()];
    await team.require(0);
    await disabled.set({ disabledAt: new Date() });
    for (const session of sessions)
      for (const prompt of [undefined, "none", "select_account"]) {
        const { code, at, error } = await app.authorize(session, { ...PKCE, prompt, login_hint: team.owner.email });
        expect([code, error ?? at.slice(0, 5)]).toEqual([undefined, prompt === "none" ? "login_required" : "/sso/"]);
      }
  },
);

test("spends a code once, even in a race, and ends the grant on reuse", async () => {
  const [app, session] = [await plainClient(world), await (await newPerson(world)).signIn()];
  const { code } = await app.authorize(session, PKCE);
  const exchange = (code_verifier) => app.exchange(code, { code_verifier });
  expect((await exchange("w".repeat(43))).error).toBe("invalid_grant");
  const first = await exchange(VERIFIER);
  expect(await app.accepts(first)).toBe(true);
  expect([(await exchange(VERIFIER)).error, await app.accepts(first)]).toEqual(["invalid_grant", false]);

  const raced = (await app.authorize(session)).code;
  const errors = (await times(8, () => app.exchange(raced))).map(({ error }) => error);
  expect(errors.filter((error) => error !== "invalid_grant")).toEqual([undefined]);
});

test("makes no grant for a session that ended after it was let through", async () => {
  const [{ id }, session] = [await plainClient(world, { offline: true }), await signedIn()];
  const app = await world.ctx.db.app.findUniqueOrThrow({ where: { id } });
  await saveGrant(world.ctx, `early-${id}`, {}, { app, session });
  await endSession(world.ctx, session);
  await saveGrant(world.ctx, `late-${id}`, {}, { app, session });
  expect(await world.ctx.db.ssoGrant.findMany({ where: { appId: id } })).toMatchObject([{ id: `early-${id}` }]);
  expect(await world.ctx.db.auditEvent.count({ where: { userId: session.user.id, type: "app.signed-in" } })).toBe(1);
});

test("takes a token only from its own app, never takes the stored hash for a secret, and revokes a grant whole", async () => {
  const [rival, app] = [await plainClient(world), await plainClient(world)];
  const tokens = await app.tokensFor(await (await newPerson(world)).signIn());
  expect((await rival.refresh(tokens)).error).toBe("invalid_grant");
  expect((await rival.post("/token/introspection", { token: tokens.access_token })).active).toBe(false);
  expect((await app.refresh(tokens, { client_secret: app.secretHash })).error).toBe("invalid_client");

  const renewed = await app.refresh(tokens);
  expect(await app.accepts(renewed)).toBe(true);
  await app.post("/token/revocation", { token: renewed.refresh_token });
  expect([await app.accepts(renewed), (await app.refresh(renewed)).error]).toEqual([false, "invalid_grant"]);
});
