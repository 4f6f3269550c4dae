import { HOUR, SECOND } from "@/lib/platform/clock";
import { plainClient } from "@/test/oidc";
import { newPerson, PASSWORD } from "@/test/people";
import { setUpWorld } from "@/test/world";
import { expect, test } from "vitest";

// Most of these are defaults of oidc-provider, which an upgrade could change unnoticed.

const world = setUpWorld({ APP_URL: "https://sign-in.test", FLOOD_LIMIT_PER_MINUTE: "100000" });
const signedIn = async () => (await newPerson(world)).signIn();

test("takes a code for one minute", async () => {
  const [app, session] = [await plainClient(world), await signedIn()];
  const [prompt, late] = [await app.authorize(session), await app.authorize(session)];
  world.wait(58 * SECOND);
  expect((await app.exchange(prompt.code)).access_token).toBeTruthy();
  world.wait(2 * SECOND);
  expect((await app.exchange(late.code)).error).toBe("invalid_grant");
});

test("has no implicit, hybrid or password flow, and gives an app no token of its own", async () => {
  const [app, person] = [await plainClient(world), await newPerson(world)];
  const session = await person.signIn();
  for (const response_type of ["token", "id_token", "id_token token", "code token", "code id_token"])
    expect((await app.authorize(session, { response_type, nonce: "n" })).at).toContain("unsupported_response_type");
  const password = await app.post("/token", { grant_type: "password", username: person.email, password: PASSWORD });
  expect(password.error).toBe("unsupported_grant_type");
  expect((await app.post("/token", { grant_type: "client_credentials" })).error).toBe("unauthorized_client");
});

test("lets no client register itself, and takes no authorization details", async () => {
  const { call } = await plainClient(world);
  const metadata = await (await call("/.well-known/openid-configuration")).json();
  expect(metadata.issuer).toBe("https://sign-in.test/oidc");
  for (const name of ["registration_endpoint", "authorization_details_types_supported"])
    expect(metadata).not.toHaveProperty(name);
  expect((await call("/reg", { method: "POST" })).status).not.toBe(201);
});

test("asks an app for its secret at the token, introspection and revocation endpoints", async () => {
  const app = await plainClient(world);
  const tokens = await app.tokensFor(await signedIn());
  for (const client_secret of [undefined, "a guess"]) {
    expect((await app.refresh(tokens, { client_secret })).error).toBe("invalid_client");
    for (const path of ["/token/introspection", "/token/revocation"])
      expect((await app.post(path, { token: tokens.access_token, client_secret })).error, path).toBe("invalid_client");
  }
  expect((await app.post("/token/introspection", { token: tokens.access_token })).active).toBe(true);
});

test("ends refreshes with the session's 24 hours, however often they come", async () => {
  const app = await plainClient(world);
  let tokens = await app.tokensFor(await signedIn());
  for (let halfHours = 1; halfHours <= 48; halfHours++) {
    world.wait(HOUR / 2);
    tokens = await app.refresh(tokens);
    expect(tokens.error).toBe(halfHours < 48 ? undefined : "invalid_grant");
  }
});

test("answers at userinfo only to an access token, and only within its scopes", async () => {
  const [app, person] = [await plainClient(world), await newPerson(world)];
  const session = await person.signIn();
  const [bare, withEmail] = [await app.tokensFor(session), await app.tokensFor(session, { scope: "openid email" })];
  expect(await app.userinfo(bare)).toEqual({ sub: person.id, teams: [] });
  expect(await app.userinfo(withEmail)).toMatchObject({ sub: person.id, email: person.email });
  for (const access_token of [bare.id_token, bare.refresh_token, session.token])
    expect((await app.userinfo({ access_token })).error).toBe("invalid_token");
});

test("gives an app none of the API's scopes", async () => {
  const app = await plainClient(world);
  expect((await app.tokensFor(await signedIn(), { scope: "openid read write" })).scope).toBe("openid");
});
