import { hashToken } from "@/lib/platform/keys/tokens";
import { authenticateKey } from "@/lib/teams/service-accounts/authenticate";
import { errors, type Client, type KoaContextWithOIDC } from "oidc-provider";
import { currentRequest } from "./request";

/** Secrets are stored hashed, which the library's own comparison cannot handle. A service account's is any of its keys. */
export async function checkSecret(this: Client, presented: string): Promise<boolean> {
  if (!this.grantTypeAllowed("client_credentials")) return hashToken(presented) === this.clientSecret;
  const current = currentRequest();
  const caller = await authenticateKey(current.ctx, presented);
  if (caller.ok && caller.account.id === this.clientId) current.caller = caller;
  return current.caller !== undefined;
}

/** Replaces the library's grant, to bound a token by the scopes of the key that asked for it, and give those by default. */
export async function grantServiceToken(koa: KoaContextWithOIDC): Promise<void> {
  const { ctx, caller } = currentRequest();
  const { client, provider, requestParamScopes } = koa.oidc;
  if (!caller || !client) throw new errors.InvalidGrant("not a service account");
  if (!(await ctx.flood.admit(`key:${caller.key.id}`)).ok)
    throw Object.assign(new errors.TemporarilyUnavailable("too many requests"), { statusCode: 429 });
  const scopes = requestParamScopes.size > 0 ? [...requestParamScopes] : caller.key.scopes;
  const excess = scopes.filter((scope) => !caller.key.scopes.includes(scope));
  if (excess.length > 0) throw new errors.InvalidScope("the key lacks this scope", excess.join(" "));

  const token = new provider.ClientCredentials({ client, scope: scopes.join(" ") });
  koa.body = {
    access_token: await token.save(),
    token_type: "Bearer",
    expires_in: token.expiration,
    scope: token.scope,
  };
}
