import { DAY } from "@/lib/platform/clock";
import { stepUp } from "@/lib/sign-in/second-factor/step-up";
import { byCommand } from "@/test/actors";
import { plainClient } from "@/test/oidc";
import { enrolledPerson, newPerson, sessionsIn } from "@/test/people";
import { proxiedApp } from "@/test/proxy";
import { addSecurityKey, signInWithKey } from "@/test/security-key";
import { newTeam } from "@/test/teams";
import { codeOf, ok, setUpWorld, tally, times } from "@/test/world";
import { expect, test } from "vitest";
import { updateApp } from "./apps";
import { makePersonalToken, personalTokensOf, revokePersonalToken, sweepPersonalTokens } from "./personal-tokens";

const world = setUpWorld({ TRUSTED_PROXIES: "127.0.0.1" });
const make = (session, app, days = 30) => makePersonalToken(world.ctx, session, { appId: app.id, name: "Phone", days });
const tryAt = (app, token) => app.ask("/", { authorization: `Bearer ${token}` });
const change = async (app, settings) => ok(await updateApp(byCommand(world.ctx), app.id, settings));

async function holder(settings = {}, person = undefined) {
  person ??= await enrolledPerson(world);
  const [app, session] = [await proxiedApp(world, { personalTokens: true, ...settings }), await person.signIn()];
  const { token } = ok(await make(session, app));
  return { app, person, session, token, status: async () => (await tryAt(app, token)).status };
}

test("works as a Bearer token or a Basic password at its one app, is stored hashed, is mailed about, and shows its last use", async () => {
  const { app, person, session, token } = await holder({ requiresFactor: true });
  expect(await world.takeSubjects(person.email)).toEqual(["A personal token was made"]);
  world.wait(2 * DAY);
  for (const authorization of [`Bearer ${token}`, `Basic ${btoa(`anyone:${token}`)}`])
    expect(await app.ask("/", { authorization })).toMatchObject({
      status: 200,
      headers: { "remote-user": session.username },
    });
  expect((await tryAt(await proxiedApp(world, { personalTokens: true }), token)).status).toBe(401);
  const [stored] = await personalTokensOf(world.ctx, person.id);
  expect(stored).toMatchObject({ lastUsedAt: world.ctx.clock(), lastAddress: "127.0.0.1" });
  expect(JSON.stringify(stored)).not.toContain(token.slice(-20));
});

test("asks a client for a password, but neither a browser nor at an app that takes no tokens", async () => {
  const [app, other] = [await proxiedApp(world, { personalTokens: true }), await proxiedApp(world)];
  const answers = [
    await app.ask("/"),
    await tryAt(app, "sallyport_pat_0"),
    await app.ask("/", { "sec-fetch-site": "same-origin" }),
    await other.ask("/"),
  ];
  expect(answers.map(({ headers }) => headers["www-authenticate"]?.slice(0, 5))).toEqual([
    "Basic",
    "Basic",
    undefined,
    undefined,
  ]);
});

test("is made only with what the app requires, for a year at most, and twenty at a time", async () => {
  const [unenrolled, session] = [await (await newPerson(world)).signIn(), await (await enrolledPerson(world)).signIn()];
  const app = (settings) => proxiedApp(world, { personalTokens: true, ...settings });
  expect(codeOf(await make(unenrolled, await app({ requiresFactor: true })))).toBe("enrol");
  expect(codeOf(await make(session, await app({ requiresPasskey: true })))).toBe("add-passkey");
  expect(codeOf(await make(session, await app({ teamSlugs: [(await newTeam(world)).slug] })))).toBe(
    "app-takes-no-token",
  );
  expect(codeOf(await make(session, await app({ personalTokens: false })))).toBe("app-takes-no-token");
  const open = await app({});
  expect(codeOf(await make(session, open, 366))).toBe("token-days-unusable");
  expect(tally(await times(22, () => make(session, open)))).toEqual({ accepted: 20, "too-many-tokens": 2 });
});

test("is worth no more than what made it, and follows the app's teams", async () => {
  const { app, status } = await holder({}, await newPerson(world));
  await change(app, { requiresFactor: true });
  expect(await status()).toBe(401);
  await change(app, { requiresFactor: false });
  expect(await status()).toBe(200);
  await change(app, { teamSlugs: [(await newTeam(world)).slug] });
  expect(await status()).toBe(403);
});

test("expires, after one warning a week before", async () => {
  const { person, status } = await holder();
  await world.takeMail(person.email);
  world.wait(23 * DAY);
  await times(2, () => sweepPersonalTokens(world.ctx));
  expect([await status(), await world.takeSubjects(person.email)]).toEqual([200, ["A personal token expires soon"]]);
  world.wait(7 * DAY);
  expect(await status()).toBe(401);
});

test("is revoked by its maker alone", async () => {
  const { person, session, status } = await holder();
  const [{ id }] = await personalTokensOf(world.ctx, person.id);
  await revokePersonalToken(world.ctx, await (await newPerson(world)).signIn(), id);
  expect(await status()).toBe(200);
  ok(await revokePersonalToken(world.ctx, session, id));
  expect(await status()).toBe(401);
});

test.each([
  ["a password reset", ({ person }) => person.resetPassword()],
  [
    "the app's giving them up",
    async ({ app }) => (await change(app, { personalTokens: false }), change(app, { personalTokens: true })),
  ],
])("ends for good at %s, and its maker is told which it was", async (_, end) => {
  const held = await holder();
  await end(held);
  expect(await held.status()).toBe(401);
  expect(JSON.stringify(await world.takeMail(held.person.email))).toContain("no longer work: “Phone” for Wiki");
});

test("an app that requires a passkey admits only what proved one, by OpenID Connect, cookie, token and key", async () => {
  const team = await newTeam(world);
  const rule = { requiresPasskey: true, teamSlugs: [team.slug] };
  const key = await addSecurityKey(world, await team.owner.signIn());
  const [byCode, byPasskey] = [await team.owner.signIn(), await sessionsIn(world)(await signInWithKey(world, key))];
  const [oidc, proxied] = [
    await plainClient(world, { teamSlugs: [team.slug] }),
    await proxiedApp(world, { teamSlugs: [team.slug], personalTokens: true }),
  ];
  const held = [];
  for (const session of [byCode, byPasskey])
    held.push([
      await oidc.tokensFor(session),
      await proxied.passFor(session),
      ok(await make(session, proxied)).token,
      await team.key(session),
    ]);
  for (const app of [oidc, proxied]) await change(app, rule);

  const tried = held.map(async ([tokens, pass, token, apiKey]) => [
    await oidc.accepts(tokens),
    await proxied.statusWith(pass),
    (await tryAt(proxied, token)).status,
    (await tryAt(proxied, apiKey)).status,
  ]);
  expect(await Promise.all(tried)).toEqual([
    [false, 401, 401, 403],
    [true, 200, 200, 200],
  ]);
  expect((await oidc.authorize(byCode)).at).toMatch(/^\/sso\//);
  expect(codeOf(await make(byCode, proxied))).toBe("use-passkey");

  world.wait(30_000);
  const confirmed = await sessionsIn(world)(
    await stepUp(world.ctx, byPasskey, team.owner.password, { kind: "totp", value: team.owner.code() }),
  );
  expect([await oidc.accepts(held[1][0]), await proxied.statusWith(held[1][1])]).toEqual([true, 200]);
  expect((await oidc.authorize(confirmed, { max_age: "600" })).at).toMatch(/^\/sso\//);
});
