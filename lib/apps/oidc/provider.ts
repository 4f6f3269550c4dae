import { HOUR, SECOND } from "@/lib/platform/clock";
import type { Context } from "@/lib/platform/context";
import type { SigningKey } from "@/lib/platform/generated/client";
import { hashToken } from "@/lib/platform/keys/tokens";
import { routes, withQuery } from "@/lib/platform/routes";
import { SCOPES } from "@/lib/teams/service-accounts/keys";
import { Provider, type Account, type KoaContextWithOIDC } from "oidc-provider";
import { teamIdsFor } from "../access";
import { findApp } from "../apps";
import { adapterFor } from "./adapter";
import { admissionPolicy, APP_SCOPES, grantIfAdmitted, sessionFromOurs } from "./authorization";
import { checkSecret, grantServiceToken } from "./service-tokens";
import { openSigningKey } from "./signing-keys";
import type { SsoProblem } from "./visit";
import { visit } from "./visit";

const TOKEN_SECONDS = 10 * 60;
const REQUEST_SECONDS = 60 * 60;

export function createProvider(ctx: Context, keys: SigningKey[]): Provider {
  const sessionSeconds = Math.ceil((ctx.config.SESSION_MAX_HOURS * HOUR) / SECOND);
  const provider = new Provider(ctx.config.APP_URL + routes.issuer, {
    adapter: adapterFor,
    jwks: { keys: keys.map((key) => openSigningKey(ctx, key)) },
    cookies: {
      keys: [hashToken(`oidc:${ctx.authSecret}`)],
      names: { session: UNUSED_COOKIE, interaction: "sallyport.request", resume: "sallyport.resume" },
    },

    responseTypes: ["code"],
    pkce: { required: () => true },
    allowOmittingSingleRegisteredRedirectUri: false,
    clientAuthMethods: ["client_secret_basic", "client_secret_post"],
    clientBasedCORS: () => false,
    enabledJWA: { idTokenSigningAlgValues: ["RS256"] },
    interactions: { policy: admissionPolicy(), url: (_, { uid }) => routes.appRequest(uid) },
    loadExistingGrant: grantIfAdmitted,

    scopes: [...APP_SCOPES, ...SCOPES],
    claims: { openid: ["sub", "auth_time", "amr", "teams"], email: ["email", "email_verified"] },
    // Many clients, next-auth among them, read the ID token and never call userinfo.
    conformIdTokenClaims: false,
    findAccount,
    extraTokenClaims: () => (visit().caller ? { key_id: visit().caller?.key.id } : undefined),

    // Every token ends with the Sallyport session, by way of its grant, so even a refresh token is never "offline".
    expiresWithSession: () => false,
    issueRefreshToken: () => true,
    rotateRefreshToken: true,
    ttl: {
      AccessToken: TOKEN_SECONDS,
      IdToken: TOKEN_SECONDS,
      ClientCredentials: TOKEN_SECONDS,
      Interaction: REQUEST_SECONDS,
      RefreshToken: sessionSeconds,
      Grant: sessionSeconds,
      Session: sessionSeconds,
    },

    features: {
      devInteractions: { enabled: false },
      dPoP: { enabled: false },
      pushedAuthorizationRequests: { enabled: false },
      resourceIndicators: { enabled: false },
      clientCredentials: { enabled: true },
      introspection: {
        enabled: true,
        allowedPolicy: (_, client, token) =>
          token.clientId === client.clientId &&
          ("extra" in token ? token.extra?.key_id : undefined) === visit().caller?.key.id,
      },
      revocation: { enabled: true, allowedPolicy: (_, client, token) => token.clientId === client.clientId },
      rpInitiatedLogout: {
        enabled: true,
        logoutSource: () => undefined,
        postLogoutSuccessSource: (koa) => koa.redirect(routes.login),
      },
    },
    renderError: (koa, { error }, cause) => {
      koa.respond = false;
      return visit().showProblem(cause.name === "SessionNotFound" ? "expired" : (PROBLEMS[error] ?? "faulty"));
    },
  });

  // The listener has already replaced the forwarding headers with what is true.
  provider.proxy = true;
  provider.Client.prototype.compareClientSecret = checkSecret;
  provider.registerGrantType("client_credentials", grantServiceToken, ["scope"]);
  provider.on("server_error", (_, err) => visit().ctx.log.error({ err }, "the OpenID provider failed"));
  provider.use(async (koa, next) => next().then(() => handBack(koa as KoaContextWithOIDC)));
  sessionFromOurs(provider);
  return provider;
}

const UNUSED_COOKIE = "sallyport.unused";

const PROBLEMS: Record<string, SsoProblem> = {
  invalid_client: "unknown-app",
  invalid_redirect_uri: "redirect-uri",
  server_error: "unavailable",
};

async function findAccount({ oidc }: KoaContextWithOIDC, id: string): Promise<Account> {
  return {
    accountId: id,
    async claims() {
      const { ctx } = visit();
      const { email } = await ctx.db.user.findUniqueOrThrow({ where: { id } });
      const app = await findApp(ctx, oidc.client?.clientId ?? "");
      return { sub: id, email, email_verified: true, teams: app ? await teamIdsFor(ctx, app, id) : [] };
    },
  };
}

/** The library has checked a logout request by now. Asking the user, and ending the session, are ours to do. */
function handBack(koa: KoaContextWithOIDC): void {
  if (koa.headerSent) return;
  const cookies = [koa.res.getHeader("set-cookie") ?? []].flat().map(String);
  koa.set(
    "set-cookie",
    cookies.filter((cookie) => !cookie.startsWith(UNUSED_COOKIE)),
  );
  if (koa.oidc?.route !== "end_session" || koa.status !== 200) return;

  const { post_logout_redirect_uri: to, state } = koa.oidc.params as Record<string, string | undefined>;
  koa.status = 303;
  koa.redirect(withQuery(routes.appSignOut, { app: koa.oidc.client?.clientId, to, state }));
}
