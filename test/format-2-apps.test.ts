import { DAY, HOUR } from "@/lib/platform/clock";
import { openRequest } from "@/lib/protocols/protocols";
import { createLocalJWKSet, decodeJwt, jwtVerify } from "jose";
import { expect, test, vi } from "vitest";
import { runCommand } from "./command";
import { callApi, oidcClients, proxyOf } from "./format-clients";
import { knownOf, openStored } from "./format-stored";
import { VERIFIER } from "./oidc";

// What apps, proxies and scripts hold from release 51558b5.
const known = knownOf("format-2");
const { apps, cookies, grants, keys, people } = known;

const OFFLINE = Object.keys(grants).filter((name) => name.startsWith("offline"));
const OF_SESSIONS = ["inTeamWithCode", "withoutFactor", "trusted", "provider", "public"];

/** Gives the function that refreshes grants, each with its latest token, and says which of them were refused. */
async function refresher(ctx) {
  const [connect, held] = [await oidcClients(ctx), { ...grants }];
  return async (names) => {
    for (const name of names) held[name] = await connect(apps[grants[name].app]).refresh(held[name]);
    return names.filter((name) => held[name].error);
  };
}

test("each refresh token is exchanged for the same claims, and each ID token still verifies", async () => {
  const { ctx } = await openStored("format-2");
  const connect = await oidcClients(ctx);
  const published = createLocalJWKSet(await (await connect(apps.notes).call("/jwks")).json());
  for (const name of [...OFFLINE, ...OF_SESSIONS]) {
    const { app, who, id_token } = grants[name];
    const { iat, ...claims } = decodeJwt(id_token);
    for (const ofOneToken of ["exp", "at_hash"]) delete claims[ofOneToken];
    await jwtVerify(id_token, published, { subject: people[who].id, currentDate: new Date(iat * 1000) });
    const fresh = await connect(apps[app]).refresh(grants[name]);
    expect(fresh.error, name).toBeUndefined();
    expect((await jwtVerify(fresh.id_token, published)).payload, name).toMatchObject(claims);
  }
  for (const name of ["spent", "ended"])
    expect((await connect(apps[grants[name].app]).refresh(grants[name])).error, name).toBe("invalid_grant");
});

test("offline grants outlive the sessions, and the others end with theirs", async () => {
  const refused = await refresher((await openStored("format-2")).ctx);
  vi.setSystemTime(Date.now() + 2 * HOUR);
  expect(await refused([...OFFLINE, ...OF_SESSIONS])).toEqual(OF_SESSIONS);
});

test("an offline grant remembers the factor that it was made with, and the team that let it in", async () => {
  const { ctx, settings } = await openStored("format-2");
  const refused = await refresher(ctx);
  expect(await runCommand(settings, "apps set sync --require-2fa")).toMatchObject({ exit: 0 });
  expect(await refused(OFFLINE)).toEqual(["offlineWithoutFactor", "offlineTrusted"]);
  expect(await runCommand(settings, "teams remove-member harbour-works zoe@example.test")).toMatchObject({ exit: 0 });
  const left = ["offlineWithCode", "offlineWithPasskey", "offlineInTeamWithoutFactor"];
  expect(await refused([...left, "offlineInTeamWithCode"])).toEqual(["offlineInTeamWithCode"]);
  // The team's mandate falls due.
  vi.setSystemTime(Date.now() + 7 * DAY);
  expect(await refused(left)).toEqual(["offlineInTeamWithoutFactor"]);
});

test("an access token, an unused code and a request that waited for its user go on", async () => {
  const { ctx } = await openStored("format-2");
  const ledger = (await oidcClients(ctx))(apps.ledger);
  const headers = { authorization: `Bearer ${grants.inTeamWithCode.access_token}` };
  expect(await (await ledger.call("/me", { headers })).json()).toMatchObject({
    sub: people.zoe.id,
    name: "Zoë 李",
    preferred_username: "zoe-li",
    teams: [known.teams.harbour],
    groups: ["finance"],
    plan: { seats: 3 },
    role: "editor",
  });
  expect(await ledger.exchange(known.unusedCode, { code_verifier: VERIFIER })).toHaveProperty("id_token");

  const { uid, cookie } = known.openRequest;
  expect(await openRequest(ctx, uid)).toMatchObject({ app: { id: apps.ledger.client_id } });
  const { code } = await ledger.follow(`/auth/${uid}`, `${cookie}; ${cookies.code}`);
  expect(await ledger.exchange(code)).toHaveProperty("id_token");
});

test("each app admits whom it admitted", async () => {
  const connect = await oidcClients((await openStored("format-2")).ctx);
  const admitted = {};
  for (const name of ["notes", "archive", "ledger"])
    for (const session of ["code", "trusted", "withoutFactor", "passkeyAlone", "pending"])
      if ((await connect(apps[name]).authorize(cookies[session])).code) (admitted[name] ??= []).push(session);
  expect(admitted).toEqual({
    notes: ["code", "trusted", "withoutFactor", "passkeyAlone"],
    archive: ["code", "trusted", "withoutFactor"],
    ledger: ["code"],
  });
});

test("a proxied app goes on refusing preflights, since its recipe would pass the answer's body on", async () => {
  const wiki = await proxyOf((await openStored("format-2")).ctx, apps.wiki);
  const preflight = {
    "x-forwarded-method": "OPTIONS",
    origin: "https://a.test",
    "access-control-request-method": "GET",
  };
  expect((await wiki.ask("/", preflight)).status).toBe(401);
});

test("a proxy's cookies, its unused code and its waiting request let their browsers in", async () => {
  const { ctx } = await openStored("format-2");
  const [wiki, board] = [await proxyOf(ctx, apps.wiki), await proxyOf(ctx, apps.board)];
  expect(await wiki.ask("/", { cookie: known.passes.wiki })).toMatchObject({
    status: 200,
    headers: { "remote-user": "zoe-li", "remote-email": "zoe@example.test", "remote-groups": "editors" },
  });
  expect((await board.ask("/", { cookie: known.passes.board })).headers["remote-email"]).toBe("plain@example.test");
  expect((await wiki.ask("/", { cookie: known.passes.board })).status).toBe(401);
  expect((await wiki.ask("/", { authorization: `Bearer ${keys.write}` })).status).toBe(200);
  // nginx asks at two other addresses.
  expect((await wiki.ask("/", { cookie: known.passes.wiki }, "status")).status).toBe(200);
  expect((await wiki.ask("/", { "sec-fetch-mode": "navigate" }, "explain")).status).toBe(302);

  const { unusedProxyCode, openProxyRequest } = known;
  const { resumeAt } = await openRequest(ctx, /^\/sso\/([\w-]+)/.exec(openProxyRequest.to)[1]);
  const resumed = { ...openProxyRequest, to: (await wiki.send(resumeAt, { cookie: cookies.code })).to };
  for (const { binding, to } of [unusedProxyCode, resumed]) {
    const landed = await wiki.ask(to, { cookie: binding });
    expect([landed.to, (await wiki.ask("/", { cookie: landed.cookie })).status]).toEqual(["/page?a=1", 200]);
  }
});

test("each API key and service token may do what it could", async () => {
  const { ctx } = await openStored("format-2");
  const { token } = (await oidcClients(ctx))(known.serviceClient);
  const newToken = (await token({ grant_type: "client_credentials" })).access_token;
  const may = {};
  for (const [name, key] of Object.entries({ ...keys, newToken })) {
    const answers = [await callApi(ctx, key, "GET /me"), await callApi(ctx, key, "PATCH /policy", { graceDays: 10 })];
    may[name] = answers.map(({ status, code }) => code ?? status);
  }
  expect(may).toEqual({
    read: [200, "scope-missing"],
    write: [200, 200],
    readWithoutFactor: [200, "scope-missing"],
    writeWithoutFactor: [200, "admin-needs-2fa"],
    // It is worth what was proved to make it, whatever its admin has set up since.
    writeBeforeEnrolling: [200, "admin-needs-2fa"],
    rotatedOut: [200, "scope-missing"],
    rotatedIn: [200, "scope-missing"],
    expired: ["api-key-expired", "api-key-expired"],
    suspended: ["key-suspended", "key-suspended"],
    token: [200, 200],
    readOnlyToken: [200, "scope-missing"],
    newToken: [200, 200],
  });

  const elsewhere = { ...ctx, client: { ...ctx.client, address: "192.0.2.1" } };
  expect((await callApi(elsewhere, keys.read, "GET /me")).code).toBe("address-not-allowed");
  vi.setSystemTime(Date.now() + 2 * HOUR);
  expect((await callApi(ctx, keys.rotatedOut, "GET /me")).code).toBe("api-key-expired");
});
