import { cookieSpec } from "@/lib/accounts/sessions/cookie";
import { parseConfig } from "@/lib/platform/config/config";
import { sharePlatform } from "@/lib/platform/platform";
import { CHECK_COOKIES, clientOf } from "@/lib/web/external/client";
import { providerFor } from "@/lib/web/external/client-options";
import { Auth, raw, skipCSRFCheck } from "@auth/core";
import { exportJWK, generateKeyPair, SignJWT } from "jose";
import { NextRequest } from "next/server";
import { onTestFinished, vi } from "vitest";

// Our client against answers written from each service's documentation. Nothing leaves this process.

const ON = Object.fromEntries(
  ["GOOGLE", "MICROSOFT", "GITHUB", "OIDC"].flatMap((name) => [
    [`AUTH_${name}_ID`, "us"],
    [`AUTH_${name}_SECRET`, "secret"],
  ]),
);

export async function newSigner(kid: string, alg = "RS256") {
  const { privateKey, publicKey } = await generateKeyPair(alg);
  return {
    jwk: { ...(await exportJWK(publicKey)), kid },
    sign: (claims) => new SignJWT(claims).setProtectedHeader({ alg, kid }).sign(privateKey),
  };
}

const usual = await newSigner("usual");

/** `keys` answers for the provider's key set, and is given the `appid` that it was asked with. */
function standInFor(
  id,
  nonce,
  { said = {}, refusal, metadata = {}, sign = usual.sign, keys = () => Response.json({ keys: [usual.jwk] }) },
) {
  onTestFinished(() => void vi.unstubAllGlobals());
  vi.stubGlobal("fetch", async (address) => {
    const { origin, pathname, search, searchParams } = new URL(address);
    const base = origin + pathname.replace("/.well-known/openid-configuration", "");
    if (pathname.includes(".well-known"))
      return Response.json({
        issuer: base.replace("common", "{tenantid}"),
        authorization_endpoint: `${base}/auth`,
        token_endpoint: `${base}/token`,
        userinfo_endpoint: `${base}/me`,
        jwks_uri: `${base}/keys${search}`,
        ...metadata,
      });
    if (pathname.endsWith("/keys")) return keys(searchParams.get("appid"));
    if (pathname.endsWith("/me")) return Response.json({ sub: "7" });
    if (origin === "https://api.github.com")
      return Response.json(pathname === "/user" ? { id: 7, login: "zoe", email: "public@example.test" } : said);
    if (refusal) return Response.json(refusal);
    const iss = said.tid ? `https://login.microsoftonline.com/${said.tid}/v2.0` : origin;
    const iat = Math.floor(Date.now() / 1000);
    const claims = { iss, aud: "us", sub: "7", nonce, iat, exp: iat + 3600, ...said };
    return Response.json({
      access_token: "access-token",
      token_type: "bearer",
      ...(id !== "github" && { id_token: await sign(claims) }),
    });
  });
}

/** Goes to a provider and comes back. Gives what was asked of it, and the client's `claims` or `trouble`. */
export async function throughProvider(id, { settings = {}, answer = {}, cookie, ...quirks } = {}) {
  const config = parseConfig({ ...ON, AUTH_OIDC_ISSUER: "https://id.test", ...settings });
  const logged = [];
  const ctx = { config, authSecret: "s".repeat(32), log: { warn: (line) => logged.push(line) } };
  sharePlatform(ctx);
  standInFor(id, undefined, {});

  // The client's own `signIn` sets cookies as only a server action can, so the way out is next-auth's core.
  const left = await Auth(new Request(`https://us.test/api/auth/signin/${id}`, { method: "POST" }), {
    providers: [
      providerFor(
        config,
        id,
        () => {},
        () => {},
      ),
    ],
    secret: ctx.authSecret,
    basePath: "/api/auth",
    trustHost: true,
    cookies: Object.fromEntries(Object.entries(CHECK_COOKIES).map(([check, name]) => [check, cookieSpec(name)])),
    raw,
    skipCSRFCheck,
  });
  const asked = Object.fromEntries(new URL(left.redirect).searchParams);

  standInFor(id, asked.nonce, quirks);
  const { finish, result } = clientOf(ctx, id);
  const query = new URLSearchParams({ code: "c", state: asked.state, ...answer });
  const headers = { cookie: cookie ?? left.cookies.map(({ name, value }) => `${name}=${value}`).join("; ") };
  await finish(new NextRequest(`https://us.test/api/auth/callback/${id}?${query}`, { headers }));
  return { config, asked, logged, ...result };
}
