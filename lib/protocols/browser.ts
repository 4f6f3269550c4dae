// What the ways into an app share about a browser.
import { claimsInHeader } from "@/lib/accounts/sessions/cookie";
import type { Context } from "@/lib/platform/context";
import { stampHeaders } from "@/lib/platform/http/stamp-headers";
import { limitKey } from "@/lib/platform/limits/client-address";
import { routes, withQuery } from "@/lib/platform/routes";
import type { CurrentSession } from "@/lib/sign-in/current-session";
import { findSession } from "@/lib/sign-in/current-session";
import type { IncomingMessage, ServerResponse } from "node:http";
import type { Handler, SsoProblem } from "./protocol";

export async function sessionIn(ctx: Context, cookies: string | undefined): Promise<CurrentSession | undefined> {
  const claims = claimsInHeader(cookies);
  return claims && findSession(ctx, claims.token);
}

/** An app's request needs no secret, and may have to be stored. So a long one counts as several. */
export async function admitAppRequest(ctx: Context, sent: string = "", countsAsOne: number = 400): Promise<boolean> {
  return (await ctx.flood.admitRoutine(`sso:${limitKey(ctx.client.address)}`, Math.ceil(sent.length / countsAsOne))).ok;
}

/** Browsers hold a form's policy against every redirect that follows it, so naming the app's address would not do. */
export function allowFormsToApps(response: ServerResponse): void {
  const policy = String(response.getHeader("Content-Security-Policy"));
  response.setHeader("Content-Security-Policy", policy.replace(/form-action [^;]*; /, ""));
}

/** Draws our page for it, at the address that was asked for. */
export function showProblem(
  request: IncomingMessage,
  response: ServerResponse,
  showPage: Handler,
  query: { reason: SsoProblem; app?: string; ui_locales?: string },
): Promise<void> {
  const url = withQuery(routes.appProblem, query);
  Object.assign(request, { method: "GET", url, originalUrl: undefined });
  request.headers[stampHeaders.path] = url;
  response.statusCode = query.reason === "flood" ? 429 : query.reason === "unavailable" ? 503 : 400;
  response.setHeader("Content-Security-Policy", String(request.headers["content-security-policy"]));
  return showPage(request, response);
}
