import { stampHeaders } from "@/lib/platform/http/stamp-headers";
import { pathOf } from "@/lib/platform/http/url";
import type { Platform } from "@/lib/platform/platform";
import { routes, withQuery } from "@/lib/platform/routes";
import type { IncomingMessage, ServerResponse } from "node:http";

/**
 * Once it is known that a page would hang or fail, a browser gets the outage's own at the address that it asked for.
 * False if the request has been answered here.
 */
export async function admitDespiteOutage(
  { outage }: Platform,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<boolean> {
  const { headers, url } = request;
  if (pathOf(request) === routes.unavailable) {
    if (await outage.check()) response.statusCode = 503;
    return true;
  }
  // An unreachable database fails each query at once, and each page says so in its own way.
  const hopeless = outage.known() && outage.known() !== "database unreachable";
  // Programs get their refusal in their own format.
  if (!hopeless || /^\/(_next|api|oidc)\//.test(url ?? "")) return true;
  const found = await outage.check();
  if (!found) return true;

  response.statusCode = 503;
  response.setHeader("Retry-After", "5");
  if (headers["next-action"]) {
    // Next's client makes this the message of an error, and `Form` then keeps all that it holds.
    response.setHeader("Content-Type", "text/plain").end(found === "disk full" ? "disk-full" : "unavailable");
    return false;
  }
  request.url = headers[stampHeaders.path] = withQuery(routes.unavailable, { next: url });
  request.method = request.method === "HEAD" ? "HEAD" : "GET";
  return true;
}
