import { cookieSpec, sealJwt } from "@/lib/accounts/sessions/cookie";
import { addApp } from "@/lib/apps/apps";
import { refusalsOf } from "@/lib/apps/refusals";
import { sealJson } from "@/lib/platform/keys/keyring";
import { sharePlatform } from "@/lib/platform/platform";
import { oidcHandler } from "@/lib/protocols/oidc/handler";
import { openSigningKey, signingKeyOwner, signingKeys } from "@/lib/protocols/oidc/signing-keys";
import { requestStamper } from "@/server/http/stamp";
import { byCommand } from "@/test/actors";
import { decodeJwt } from "jose";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { expect, onTestFinished } from "vitest";
import { ok } from "./world";

let madeKeys;

/** Two RSA keys take longer to make than most tests take, so later databases get those that the first one made. */
async function lendSigningKeys(ctx) {
  if ((await ctx.db.signingKey.count()) > 0) return;
  if (!madeKeys) return void (madeKeys = (await signingKeys(ctx)).map((key) => openSigningKey(ctx, key)));
  const data = madeKeys.map((jwk) => ({
    id: jwk.kid,
    sealedKey: sealJson(ctx.keyring, jwk, signingKeyOwner(jwk.kid)),
  }));
  await ctx.db.signingKey.createMany({ data, skipDuplicates: true });
}

/** The OpenID provider as the listener mounts it, without Next. Gives a `fetch` for paths below the issuer. */
export async function serveOidc(platform) {
  sharePlatform(platform);
  const stamp = requestStamper(platform.config);
  const handle = oidcHandler(platform, async (request, response) => void response.end(request.url));
  const server = createServer((request, response) => (stamp(request), handle(request, response)));
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  return (path: string, init = {}) =>
    fetch(`http://127.0.0.1:${server.address().port}/oidc${path}`, { redirect: "manual", ...init });
}

/** Registers an app, and speaks the protocol as it, request by request. */
export async function plainClient(world, settings = {}) {
  await lendSigningKeys(world.ctx);
  const call = await serveOidc(world.ctx);
  const form = {
    name: "Ledger",
    redirectUris: ["https://app.test/cb"],
    logoutUris: [],
    teamSlugs: [],
    requiresFactor: false,
    ...settings,
  };
  const { app, secret } = ok(await addApp(byCommand(world.ctx), form));
  const defined = (fields) => new URLSearchParams(Object.entries(fields).filter(([, value]) => value !== undefined));
  const cookieOf = async (session) =>
    session ? `${cookieSpec("session-token").name}=${sealJwt({ token: session.token }, 60)}` : "";

  const client = {
    ...app,
    form,
    call,
    /** Gives the answer's parameters, and as `at` where it leads. Our own problem page counts as an address. */
    async authorize(session, parameters = {}) {
      const query = defined({
        client_id: app.id,
        response_type: "code",
        scope: "openid",
        redirect_uri: form.redirectUris[0],
        ...parameters,
      });
      const response = await call(`/auth?${query}`, { headers: { cookie: await cookieOf(session) } });
      const [at, search] = (response.headers.get("location") ?? (await response.text())).split("?");
      return { at, ...Object.fromEntries(new URLSearchParams(search)) };
    },
    async post(path, fields, headers = {}) {
      const response = await call(path, {
        method: "POST",
        headers,
        body: defined({ client_id: app.id, client_secret: secret, ...fields }),
      });
      return {
        ...JSON.parse((await response.text()) || "{}"),
        cors: response.headers.get("access-control-allow-origin"),
      };
    },
    exchange: (code, fields = {}, headers = {}) =>
      client.post(
        "/token",
        { grant_type: "authorization_code", code, redirect_uri: form.redirectUris[0], ...fields },
        headers,
      ),
    async tokensFor(session, parameters = {}) {
      const tokens = await client.exchange((await client.authorize(session, parameters)).code);
      expect(tokens.access_token).toBeTruthy();
      return { ...tokens, claims: decodeJwt(tokens.id_token) };
    },
    refresh: ({ refresh_token }, fields = {}) =>
      client.post("/token", { grant_type: "refresh_token", refresh_token, ...fields }),
    userinfo: async ({ access_token }) =>
      (await call("/me", { headers: { authorization: `Bearer ${access_token}` } })).json(),
    /** Asks with the access token in both ways that an app can. */
    async accepts(tokens) {
      const { active } = await client.post("/token/introspection", { token: tokens.access_token });
      expect("sub" in (await client.userinfo(tokens))).toBe(active);
      return active;
    },
    causes: async () => (await refusalsOf(world.ctx, app.id)).map(({ cause }) => cause),
  };
  return client;
}

export const VERIFIER = "v".repeat(43);
export const PKCE = {
  code_challenge: createHash("sha256").update(VERIFIER).digest("base64url"),
  code_challenge_method: "S256",
};
