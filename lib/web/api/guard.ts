import { keyOfToken } from "@/lib/apps/records";
import { type Context, actingAs } from "@/lib/platform/context";
import type { Outcome } from "@/lib/platform/outcome";
import { type Caller, type KeyRefusal, admitKey, authenticateKey } from "@/lib/teams/service-accounts/authenticate";
import { type Scope, bearerIn, isKeyShaped, methodsOfKey } from "@/lib/teams/service-accounts/keys";
import { admitAddress, requestContext } from "@/lib/web/request/request";
import type { RefusalCode } from "../wording";
import { problem } from "./problem";

export interface ApiCaller {
  serviceAccount: { id: string; name: string };
  /** Anyone can make a team and a key for it, so decide by `team.id` what this caller may see. */
  team: { id: string; slug: string; name: string };
}

/** Guards a route handler for service accounts: the key, its expiry, allowlist, rate limit and scope. */
export function withApiKey<RouteContext>(
  scope: Scope,
  handler: (request: Request, context: RouteContext & ApiCaller) => Response | Promise<Response>,
): (request: Request, context: RouteContext) => Promise<Response> {
  return async (request, context) => {
    const admitted = await admitCaller(request, scope);
    return admitted instanceof Response
      ? admitted
      : handler(request, { ...context, ...describeCaller(admitted.caller) });
  };
}

export function describeCaller({ account, sponsor: { team } }: Caller): ApiCaller {
  return {
    serviceAccount: { id: account.id, name: account.name },
    team: { id: team.id, slug: team.slug, name: team.name },
  };
}

export async function admitCaller(
  request: Request,
  scope: Scope,
): Promise<Response | { ctx: Context; caller: Caller }> {
  const ctx = await requestContext();
  const presented = bearerIn(request.headers.get("authorization"));
  const caller = await identify(ctx, presented).catch((err: unknown) =>
    ctx.log.error({ err }, "could not check an API key"),
  );
  if (!caller) return problem(503, "unavailable");

  // A good key has a limit of its own, so that a neighbour's bad requests cannot use it up.
  const within = await (caller.ok ? ctx.flood.admit(`key:${caller.key.id}`) : admitAddress(ctx));
  if (!within.ok) return problem(429, "rate-limited", within);
  if (!caller.ok)
    return caller.code === "address-not-allowed" ? problem(403, caller.code, caller) : unauthorised(caller.code);
  if (!caller.key.scopes.includes(scope)) return problem(403, "scope-missing", { item: scope });
  const { key, account } = caller;
  return { ctx: actingAs(ctx, { kind: "key", name: account.name, hint: key.hint, ...methodsOfKey(key) }), caller };
}

/** A key, or a token that a key was exchanged for. The token is worth what its key is worth now, and no more than it asked for. */
async function identify(ctx: Context, presented: string): Promise<Outcome<KeyRefusal, Caller>> {
  const token = !isKeyShaped(presented) && (await keyOfToken(ctx, presented));
  if (!token) return authenticateKey(ctx, presented);
  const caller = await admitKey(ctx, { id: token.id });
  return caller.ok ? { ...caller, key: { ...caller.key, scopes: token.scopes } } : caller;
}

function unauthorised(code: RefusalCode): Response {
  const response = problem(401, code);
  response.headers.set("WWW-Authenticate", "Bearer");
  return response;
}
