import { longestSessionSeconds } from "@/lib/accounts/sessions/lifetime";
import { isOwnOrigin } from "@/lib/apps/addresses";
import { OFFLINE_DAYS, OFFLINE_IDLE_DAYS } from "@/lib/apps/lasting-access";
import { DAY, SECOND } from "@/lib/platform/clock";
import type { Context } from "@/lib/platform/context";
import type { SigningKey } from "@/lib/platform/generated/client";
import { hashToken } from "@/lib/platform/keys/tokens";
import { routes, withQuery } from "@/lib/platform/routes";
import { SCOPES } from "@/lib/teams/service-accounts/keys";
import { Provider, type KoaContextWithOIDC } from "oidc-provider";
import { findAccount } from "./account";
import { adapterFor } from "./adapter";
import { admissionPolicy, CLAIM_SCOPES, grantIfAdmitted, sessionFromOurs } from "./authorization";
import { DEVICE_SECONDS } from "./device-requests";
import { explainErrors, renderError } from "./errors";
import { handBack, UNUSED_COOKIE } from "./hand-back";
import { currentRequest } from "./request";
import { claimsForApi, keepForUserinfo, resourceIndicators } from "./resources";
import { checkSecret, grantServiceToken } from "./service-tokens";
import { openSigningKey } from "./signing-keys";

const TOKEN_SECONDS = 10 * 60;
const REQUEST_SECONDS = 60 * 60;

/** The library sends only claims whose names it was made with, so `ownClaimNames` has those of every app. */
export function createProvider(ctx: Context, keys: SigningKey[], ownClaimNames: string[]): Provider {
  const sessionSeconds = longestSessionSeconds(ctx.config);
  const grantSeconds = (): number => {
    const { app, admitted } = currentRequest();
    return app?.offline ? (OFFLINE_DAYS * DAY) / SECOND : longestSessionSeconds(ctx.config, admitted?.session.stays);
  };
  const provider = new Provider(ctx.config.APP_URL + routes.issuer, {
    adapter: adapterFor,
    jwks: { keys: keys.map((key) => openSigningKey(ctx, key)) },
    cookies: {
      keys: [hashToken(`oidc:${ctx.authSecret}`)],
      names: { session: UNUSED_COOKIE, interaction: "sallyport.request", resume: "sallyport.resume" },
    },

    responseTypes: ["code"],
    pkce: { required: () => Boolean(currentRequest().app?.public || currentRequest().app?.requiresPkce) },
    allowOmittingSingleRegisteredRedirectUri: false,
    clientAuthMethods: ["client_secret_basic", "client_secret_post", "none"],
    clientBasedCORS(_, origin) {
      const { app } = currentRequest();
      return app !== undefined && isOwnOrigin(app, origin);
    },
    enabledJWA: { idTokenSigningAlgValues: ["RS256"] },
    interactions: {
      policy: admissionPolicy(),
      url(_, { uid, params }) {
        currentRequest().keepLanguage(params.ui_locales);
        return routes.appRequest(uid, currentRequest().app?.id);
      },
    },
    loadExistingGrant: grantIfAdmitted,

    scopes: [...CLAIM_SCOPES, "offline_access", ...SCOPES],
    claims: {
      // Teams and groups are what the operator chose to tell this app, and many apps can't be made to ask for them.
      openid: ["sub", "auth_time", "amr", "teams", "groups", ...ownClaimNames],
      email: ["email", "email_verified"],
      profile: ["name", "given_name", "family_name", "preferred_username"],
    },
    // Many clients, next-auth among them, read the ID token and never call userinfo.
    conformIdTokenClaims: false,
    findAccount,
    extraTokenClaims(koa, token) {
      const { caller } = currentRequest();
      return caller ? { key_id: caller.key.id } : token.resourceServer && claimsForApi(koa);
    },

    // What a token lasts as long as is its grant's affair.
    expiresWithSession: () => false,
    issueRefreshToken: () => true,
    rotateRefreshToken: true,
    ttl: {
      AccessToken: TOKEN_SECONDS,
      IdToken: TOKEN_SECONDS,
      ClientCredentials: TOKEN_SECONDS,
      Interaction: REQUEST_SECONDS,
      DeviceCode: DEVICE_SECONDS,
      RefreshToken: ({ oidc }) =>
        currentRequest().app?.offline
          ? (OFFLINE_IDLE_DAYS * DAY) / SECOND
          : Math.max(1, oidc.entities.Grant?.remainingTTL ?? 0),
      Grant: grantSeconds,
      Session: sessionSeconds,
    },

    features: {
      devInteractions: { enabled: false },
      dPoP: { enabled: false },
      pushedAuthorizationRequests: { enabled: false },
      resourceIndicators,
      deviceFlow: { enabled: true },
      clientCredentials: { enabled: true },
      backchannelLogout: { enabled: true },
      introspection: {
        enabled: true,
        allowedPolicy: (_, client, token) =>
          token.clientId === client.clientId &&
          ("extra" in token ? token.extra?.key_id : undefined) === currentRequest().caller?.key.id,
      },
      revocation: { enabled: true, allowedPolicy: (_, client, token) => token.clientId === client.clientId },
      rpInitiatedLogout: {
        enabled: true,
        logoutSource: () => undefined,
        postLogoutSuccessSource: (koa) => koa.redirect(routes.login),
      },
    },
    renderError,
  });

  // The listener has already replaced the forwarding headers with what is true.
  provider.proxy = true;
  provider.Client.prototype.compareClientSecret = checkSecret;
  provider.registerGrantType("client_credentials", grantServiceToken, ["scope"]);
  explainErrors(provider);
  provider.use((koa, next) => handBack(koa as KoaContextWithOIDC, next));
  provider.use((koa, next) => keepForUserinfo(koa as KoaContextWithOIDC, next));
  provider.on("device_authorization.success", (_, body) => {
    const page = ctx.config.APP_URL + routes.enterUserCode;
    const complete = withQuery(page, { user_code: String(body.user_code) });
    Object.assign(body, { verification_uri: page, verification_uri_complete: complete, interval: 5 });
  });
  sessionFromOurs(provider);
  return provider;
}
