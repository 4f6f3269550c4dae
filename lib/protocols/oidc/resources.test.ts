import { signOutSession } from "@/lib/accounts/sessions/sessions";
import { addApp } from "@/lib/apps/apps";
import { byCommand } from "@/test/actors";
import { plainClient } from "@/test/oidc";
import { newTeam } from "@/test/teams";
import { codeOf, setUpWorld } from "@/test/world";
import { decodeJwt, decodeProtectedHeader } from "jose";
import { expect, test } from "vitest";

const world = setUpWorld();
const [BOOKS, STOCK] = ["https://books.test", "urn:example:stock"];

test("gives a JWT for the API that is named, or else the first, with groups and no scope that the app made up", async () => {
  const team = await newTeam(world);
  const session = await team.owner.signIn();
  const app = await plainClient(world, {
    resources: [BOOKS, STOCK],
    groups: [`admins=${team.slug}`],
    claims: ["scope=all", "plan=pro"],
  });
  const tokens = await app.tokensFor(session, { scope: "openid email admin write" });
  const claims = decodeJwt(tokens.access_token);
  expect(decodeProtectedHeader(tokens.access_token)).toMatchObject({ typ: "at+jwt", alg: "RS256" });
  expect(claims).toMatchObject({
    aud: BOOKS,
    sub: team.owner.id,
    client_id: app.id,
    scope: "openid email",
    groups: ["admins"],
    plan: "pro",
    amr: ["pwd", "otp", "mfa"],
  });
  expect(claims.exp - claims.iat).toBe(600);
  expect(decodeJwt((await app.tokensFor(session, { resource: `${BOOKS}/` })).access_token).aud).toBe(BOOKS);
  const renewed = await app.refresh(await app.tokensFor(session, { resource: STOCK }));
  expect(decodeJwt(renewed.access_token).aud).toBe(STOCK);

  expect((await app.userinfo(tokens)).email).toBe(team.owner.email);
  await signOutSession(world.ctx, session.token);
  expect([(await app.userinfo(tokens)).error, (await app.refresh(renewed)).error]).toEqual([
    "invalid_token",
    "invalid_grant",
  ]);
});

test("refuses another API, and ignores the parameter for an app that has none", async () => {
  const session = await (await newTeam(world)).owner.signIn();
  const [app, plain] = [await plainClient(world, { resources: [BOOKS] }), await plainClient(world)];
  expect((await app.authorize(session, { resource: STOCK })).error).toBe("invalid_target");
  expect((await app.refresh(await app.tokensFor(session), { resource: STOCK })).error).toBe("invalid_target");
  expect((await app.causes())[0]).toContain(STOCK);
  const tokens = await plain.refresh(await plain.tokensFor(session, { resource: BOOKS }), { resource: BOOKS });
  expect([tokens.access_token.includes("."), await plain.accepts(tokens)]).toEqual([false, true]);
  expect(codeOf(await addApp(byCommand(world.ctx), { ...app.form, resources: ["books"] }))).toBe("resource-unusable");
});
