// What the ways into an app, by OpenID Connect and through a proxy, both ask about a browser.
import { claimsInHeader } from "@/lib/accounts/sessions/cookie";
import type { Context } from "@/lib/platform/context";
import { limitKey } from "@/lib/platform/limits/client-address";
import type { CurrentSession } from "@/lib/sign-in/current-session";
import { findSession } from "@/lib/sign-in/current-session";

export async function sessionIn(ctx: Context, cookies: string | undefined): Promise<CurrentSession | undefined> {
  const claims = claimsInHeader(cookies);
  return claims && findSession(ctx, claims.token);
}

/** For a browser with no session: its request is stored, and needs no secret. So a long one counts as several. */
export async function admitAppRequest(ctx: Context, url: string = ""): Promise<boolean> {
  return (await ctx.flood.admitRoutine(`sso:${limitKey(ctx.client.address)}`, Math.ceil(url.length / 400))).ok;
}
