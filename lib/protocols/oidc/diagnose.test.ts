import { refusalsOf } from "@/lib/apps/refusals";
import { MINUTE, SECOND } from "@/lib/platform/clock";
import { PKCE, plainClient } from "@/test/oidc";
import { newPerson } from "@/test/people";
import { setUpWorld } from "@/test/world";
import { expect, test } from "vitest";

const world = setUpWorld({ FLOOD_LIMIT_PER_MINUTE: "100000" });
const codeFor = async (app, session, sent = {}) => (await app.authorize(session, sent)).code;

test.each([
  [
    /redirect URI https:\/\/app.test\/CB\?x=1,/,
    {},
    (app, session) => app.authorize(session, { redirect_uri: "https://app.test/CB?x=1" }),
  ],
  [
    /return to https:\/\/app.test\/bye after/,
    {},
    (app) => app.call(`/session/end?client_id=${app.id}&post_logout_redirect_uri=https://app.test/bye`),
  ],
  [/no PKCE challenge/, { requiresPkce: true }, (app, session) => app.authorize(session)],
  [/not S256/, {}, (app, session) => app.authorize(session, { ...PKCE, code_challenge_method: "plain" })],
  [/verifier was missing/, {}, async (app, session) => app.exchange(await codeFor(app, session, PKCE))],
  [/response type “id_token”/, {}, (app, session) => app.authorize(session, { response_type: "id_token" })],
  [/secret is wrong/, {}, (app) => app.exchange("x", { client_secret: "wrong" })],
  [/sent no client secret/, {}, (app) => app.exchange("x", { client_secret: undefined })],
  [/registered as public/, { public: true }, (app) => app.exchange("x", { client_secret: "any" })],
  [/script at https:\/\/evil.test/, {}, (app) => app.exchange("x", {}, { origin: "https://evil.test" })],
  [/Its code was unknown/, {}, (app) => app.exchange("x")],
  [
    /another redirect URI.*app.test\/other/,
    {},
    async (app, session) => app.exchange(await codeFor(app, session), { redirect_uri: "https://app.test/other" }),
  ],
  [/has ended/, {}, (app) => app.refresh({ refresh_token: "x" })],
  [
    /was used again/,
    {},
    async (app, session) => {
      const tokens = await app.tokensFor(session);
      await app.refresh(tokens);
      world.wait(MINUTE);
      await app.refresh(tokens);
    },
  ],
  [/faulty: unsupported prompt/, {}, (app, session) => app.authorize(session, { prompt: "dance" })],
])("explains a refusal as %s", async (cause, settings, request) => {
  const app = await plainClient(world, settings);
  await request(app, await (await newPerson(world)).signIn());
  expect(await app.causes()).toEqual([expect.stringMatching(cause)]);
});

test("counts a repeated refusal, keeps the latest ten, shows no secret, and notes no silent sign-in", async () => {
  const app = await plainClient(world);
  await app.authorize(undefined, { prompt: "none" });
  expect(await app.causes()).toEqual([]);
  for (const number of [...Array(12).keys(), 11]) {
    world.wait(SECOND);
    await app.authorize(undefined, { redirect_uri: `https://app.test/${number}/${"a".repeat(64)}\0` });
  }
  expect(await world.ctx.db.appRefusal.count({ where: { appId: app.id } })).toBe(10);
  expect((await refusalsOf(world.ctx, app.id))[0]).toMatchObject({
    count: 2,
    cause: expect.stringContaining("/11/…,"),
  });
});
