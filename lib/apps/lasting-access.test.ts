import { signOutSession, sweepSessions } from "@/lib/accounts/sessions/sessions";
import { deleteAnyTeam } from "@/lib/operator/teams";
import { deleteUser, endSessionsOf, setDisabled, signEveryoneOut } from "@/lib/operator/users";
import { DAY, MINUTE } from "@/lib/platform/clock";
import { transaction } from "@/lib/platform/context";
import { setMandate } from "@/lib/policy/mandates/mandates";
import { logOutOfApp } from "@/lib/protocols/oidc/logout";
import { revokeSessions } from "@/lib/self-service/account";
import { changePassword } from "@/lib/self-service/password";
import { leaveTeam } from "@/lib/teams/members";
import { byCommand } from "@/test/actors";
import { plainClient } from "@/test/oidc";
import { enrolledPerson, newPerson } from "@/test/people";
import { addSecurityKey } from "@/test/security-key";
import { sql } from "@/test/sql";
import { newTeam } from "@/test/teams";
import { ok, setUpWorld } from "@/test/world";
import { createLocalJWKSet, jwtVerify } from "jose";
import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import { updateApp } from "./apps";
import { endLapsedAccess, offlineAccessOf, revokeOfflineAccess } from "./lasting-access";

const world = setUpWorld({ FLOOD_LIMIT_PER_MINUTE: "100000" });

async function scene(settings) {
  const team = await newTeam(world);
  const person = await team.add(await enrolledPerson(world));
  const app = await plainClient(world, {
    teamSlugs: [team.slug],
    backchannelLogoutUri: "http://localhost/out",
    ...settings,
  });
  const session = await person.signIn();
  return { team, person, app, session, tokens: await app.tokensFor(session) };
}

/** Takes the logouts that are queued for an app. */
async function takeLogouts({ id }) {
  const rows = await sql(
    world.url,
    "DELETE FROM graphile_worker._private_jobs WHERE payload->>'appId' = $1 RETURNING payload",
    [id],
  );
  return rows.map(({ payload }) => payload);
}

const ENDS_BOTH = {
  "a password change elsewhere": async ({ person }) =>
    changePassword(world.ctx, await person.signIn(), "a different phrase"),
  "a password reset": ({ person }) => person.resetPassword(),
  "a new authenticator": async ({ person }) => person.connectApp(await person.signIn()),
  "a recovery": async ({ person }) => {
    await person.startRecovery();
    await person.redeem(await person.waitOutRecovery());
  },
  disabling: ({ person }) => setDisabled(byCommand(world.ctx), person.id, true),
  deletion: ({ person }) => deleteUser(byCommand(world.ctx), person.id),
  "an operator's sign-out": ({ person }) => endSessionsOf(byCommand(world.ctx), person.id),
  "signing everyone out": () => signEveryoneOut(world.ctx),
  "leaving the team": async ({ team, person }) => leaveTeam(world.ctx, await team.member(person)),
  "the team's deletion": ({ team }) => deleteAnyTeam(byCommand(world.ctx), team.id),
  "the app going to another team": async ({ app }) =>
    updateApp(byCommand(world.ctx), app.id, { ...app.form, teamSlugs: [(await newTeam(world)).slug] }),
  "an overdue mandate": ({ team }) => transaction(world.ctx, (tx) => setMandate(tx, team.id, "passkey", 0)),
};

const ENDS_THE_SESSION = {
  "signing out": ({ session }) => signOutSession(world.ctx, session.token),
  "ending it from another browser": async ({ person }) => revokeSessions(world.ctx, await person.signIn()),
  "idling out": () => (world.wait(61 * MINUTE), sweepSessions(world.ctx)),
};

test.each(Object.entries({ ...ENDS_BOTH, ...ENDS_THE_SESSION }))(
  "after %s, refuses tokens as it should and queues one logout",
  async (name, end) => {
    const made = await scene({});
    const { app, tokens, person, session } = made;
    const offline = await plainClient(world, { ...app.form, offline: true });
    const lasting = await offline.tokensFor(session);
    await endLapsedAccess(world.ctx);
    expect(await takeLogouts(app)).toEqual([]);

    await end(made);
    if (name.includes("another team")) await end({ app: offline });
    expect(await app.accepts(tokens)).toBe(false);
    expect([(await app.refresh(tokens)).error, (await offline.refresh(lasting)).error]).toEqual([
      "invalid_grant",
      name in ENDS_BOTH ? "invalid_grant" : undefined,
    ]);
    await endLapsedAccess(world.ctx);
    expect(await takeLogouts(app)).toEqual([{ appId: app.id, userId: person.id, sid: tokens.claims.sid }]);
    expect(await takeLogouts(offline)).toMatchObject([{ sid: lasting.claims.sid }]);
    expect(lasting.claims.sid).not.toBe(tokens.claims.sid);
  },
);

test.each([0, 1])("keeps the tokens of someone who leaves team %i of two that the app admits", async (leaves) => {
  const [teams, person] = [[await newTeam(world), await newTeam(world)], await newPerson(world)];
  for (const team of teams) await team.add(person);
  const settings = { teamSlugs: teams.map(({ slug }) => slug), backchannelLogoutUri: "http://localhost/out" };
  const apps = [await plainClient(world, settings), await plainClient(world, { ...settings, offline: true })];
  const session = await person.signIn();
  const held = [await apps[0].tokensFor(session), await apps[1].tokensFor(session)];
  async function afterLeaving(team) {
    ok(await leaveTeam(world.ctx, await team.member(person)));
    await endLapsedAccess(world.ctx);
    return Promise.all(
      apps.map(async (app, index) => [await app.accepts(held[index]), (await takeLogouts(app)).length]),
    );
  }
  expect(await afterLeaving(teams[leaves])).toEqual([
    [true, 0],
    [true, 0],
  ]);
  expect(await afterLeaving(teams[1 - leaves])).toEqual([
    [false, 1],
    [false, 1],
  ]);
});

test("ends an offline grant at a password change in the very session that gave it", async () => {
  const { app, tokens, session } = await scene({ offline: true });
  ok(await changePassword(world.ctx, session, "a different phrase"));
  expect((await app.refresh(tokens)).error).toBe("invalid_grant");
});

test("ends an offline grant at a change of address", async () => {
  const { app, tokens, person } = await scene({ offline: true });
  await person.moveTo(`moved.${person.email}`);
  expect((await app.refresh(tokens)).error).toBe("invalid_grant");
});

test("ends an offline grant when a mandate for any factor falls due, or for a passkey that it was not given with", async () => {
  const team = await newTeam(world);
  const [bare, both] = [await team.add(await newPerson(world)), await team.add(await enrolledPerson(world))];
  await addSecurityKey(world, await both.signIn());
  const app = await plainClient(world, { offline: true });
  const held = [await app.tokensFor(await bare.signIn()), await app.tokensFor(await both.signIn())];
  await transaction(world.ctx, (tx) => setMandate(tx, team.id, "2fa", 0));
  const refreshed = [await app.refresh(held[0]), await app.refresh(held[1])];
  expect(refreshed.map(({ error }) => error)).toEqual(["invalid_grant", undefined]);
  await transaction(world.ctx, (tx) => setMandate(tx, team.id, "passkey", 0));
  expect((await app.refresh(refreshed[1])).error).toBe("invalid_grant");
});

test("sends an offline app no logout while it is in use, nor for a sign-in that it replaced", async () => {
  const { app, session } = await scene({ offline: true });
  let tokens = await app.tokensFor(session);
  const logoutsAfter = async (wait) => {
    world.wait(wait);
    tokens = await app.refresh(tokens);
    await sweepSessions(world.ctx);
    await endLapsedAccess(world.ctx);
    return (await takeLogouts(app)).length;
  };
  const counts = [];
  for (const wait of [45 * MINUTE, 45 * MINUTE, 20 * DAY, 20 * DAY]) counts.push(await logoutsAfter(wait));
  // The one is for the browser's session, which ran out.
  expect([counts, tokens.error]).toEqual([[0, 0, 1, 0], undefined]);
});

test("lets an offline grant last 90 days, or 30 unused", async () => {
  const { app, session, tokens: idle } = await scene({ offline: true });
  let tokens = await app.tokensFor(session);
  const errors = [];
  for (const days of [29, 29, 29, 3]) {
    world.wait(days * DAY);
    errors.push((tokens = await app.refresh(tokens)).error);
    if (errors.length === 2) expect((await app.refresh(idle)).error).toBe("invalid_grant");
  }
  expect(errors).toEqual([undefined, undefined, undefined, "invalid_grant"]);
});

test("shows a user their offline apps, and tells the app when they revoke one long after the session", async () => {
  const { app, tokens, person, session } = await scene({ offline: true });
  await signOutSession(world.ctx, session.token);
  await takeLogouts(app);
  ok(await revokeOfflineAccess(world.ctx, await (await newPerson(world)).signIn(), app.id));
  expect(await offlineAccessOf(world.ctx, person.id)).toMatchObject([{ app: { id: app.id } }]);
  ok(await revokeOfflineAccess(world.ctx, await person.signIn(), app.id));
  expect([(await app.refresh(tokens)).error, await takeLogouts(app)]).toMatchObject([
    "invalid_grant",
    [{ sid: tokens.claims.sid }],
  ]);
});

test("sends no logout for a token that the app revoked itself", async () => {
  const { app, tokens } = await scene({ offline: true });
  await app.post("/token/revocation", { token: tokens.refresh_token });
  expect([(await app.refresh(tokens)).error, await takeLogouts(app)]).toEqual(["invalid_grant", []]);
});

test("signs a logout token as the standard asks, and fails the job until the app takes it", async () => {
  const [answers, bodies] = [[302, 500, 200], []];
  const server = createServer(async (request, response) => {
    bodies.push(await text(request));
    response.writeHead(answers.shift(), { location: "/elsewhere" }).end();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  const { app, tokens, person, session } = await scene({
    backchannelLogoutUri: `http://127.0.0.1:${server.address().port}/out`,
  });
  await signOutSession(world.ctx, session.token);
  const [job] = await takeLogouts(app);
  await expect(logOutOfApp(world.ctx, job)).rejects.toThrow("302");
  await expect(logOutOfApp(world.ctx, job)).rejects.toThrow("500");
  await logOutOfApp(world.ctx, job);
  expect((await app.causes()).join()).toContain("it answered 500");

  const keys = createLocalJWKSet(await (await app.call("/jwks")).json());
  const checks = {
    typ: "logout+jwt",
    issuer: tokens.claims.iss,
    audience: app.id,
    subject: person.id,
    requiredClaims: ["jti", "iat", "exp"],
  };
  const { payload } = await jwtVerify(new URLSearchParams(bodies[2]).get("logout_token"), keys, checks);
  expect(payload).toMatchObject({
    sid: tokens.claims.sid,
    events: { "http://schemas.openid.net/event/backchannel-logout": {} },
  });
  expect(payload).not.toHaveProperty("nonce");
});
