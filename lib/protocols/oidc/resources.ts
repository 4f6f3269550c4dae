import { ownClaims } from "@/lib/apps/claims";
import { saveRecord } from "@/lib/apps/records";
import { type Configuration, errors, type KoaContextWithOIDC } from "oidc-provider";
import { CLAIM_SCOPES } from "./authorization";
import { currentRequest } from "./request";

// JWT access tokens (RFC 9068), for the APIs that the operator named for an app (RFC 8707).

export const resourceIndicators: NonNullable<Configuration["features"]>["resourceIndicators"] = {
  enabled: true,
  defaultResource: (_, __, oneOf) => oneOf?.[0] ?? currentRequest().app?.resources[0],
  useGrantedResource: () => true,
  getResourceServerInfo(_, resource) {
    // Libraries that parse an address give it a slash at the end.
    const audience = currentRequest().app?.resources.find((each) => new URL(each).href === new URL(resource).href);
    if (!audience) throw new errors.InvalidTarget(`${resource} is not among this app's APIs`);
    return { audience, scope: CLAIM_SCOPES.join(" "), accessTokenFormat: "jwt" };
  },
};

/** What an API has to go by, since it asks nobody. */
export function claimsForApi({ oidc: { entities } }: KoaContextWithOIDC): Record<string, unknown> {
  const { app, attributes } = currentRequest();
  if (!app || !attributes) throw new Error("A token was made for someone who was not admitted.");
  const { amr, authTime } = entities.AuthorizationCode ?? entities.DeviceCode ?? entities.RefreshToken ?? {};
  const { groups, teamIds } = attributes;
  return { ...ownClaims(app.claims, groups), groups, teams: teamIds, amr, auth_time: authTime };
}

/** The library stores no JWT, and so would refuse one at userinfo. Many apps go there with the only token that they have. */
export async function keepForUserinfo(koa: KoaContextWithOIDC, next: () => Promise<unknown>): Promise<void> {
  await next();
  const token = koa.oidc?.route === "token" && koa.status === 200 && koa.oidc.entities.AccessToken;
  if (!token || !token.resourceServer) return;
  const [{ access_token: jwt }, { accountId, clientId, grantId, scope, expiration }] = [
    koa.body as { access_token: string },
    token,
  ];
  const exp = Math.floor(Date.now() / 1000) + expiration;
  await saveRecord(
    currentRequest().ctx,
    "AccessToken",
    jwt,
    { kind: "AccessToken", jti: jwt, accountId, clientId, grantId, scope, exp },
    expiration,
  );
}
