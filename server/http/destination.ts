import { claimsInHeader, cookieSpec } from "@/lib/accounts/sessions/cookie";
import { pathOf, queryOf } from "@/lib/platform/http/url";
import { routes } from "@/lib/platform/routes";
import { safePath } from "@/lib/web/request/destination";
import { serialize } from "cookie";
import type { IncomingMessage, ServerResponse } from "node:http";

const KEPT_SECONDS = 30 * 60;

/**
 * An invitation was mailed before its reader set out, so its link can't say where to. This notes the sign-in page's
 * destination for `requestedNext`, since no page can set a cookie. Someone who is signed in is only passing through.
 */
export function noteDestination(request: IncomingMessage, response: ServerResponse): void {
  const next = request.method === "GET" && pathOf(request) === routes.login && safePath(queryOf(request).get("next"));
  if (!next || next.startsWith(routes.invitation) || claimsInHeader(request.headers.cookie)?.stage === "full") return;
  const { name, options } = cookieSpec("destination");
  response.appendHeader("Set-Cookie", serialize(name, next, { ...options, maxAge: KEPT_SECONDS }));
}
