// What kind of request a proxy is asking about, from the headers that it passes on.
import { TOKEN_PREFIX } from "@/lib/apps/personal-tokens";
import { isPublic } from "@/lib/apps/public-paths";
import { bearerIn } from "@/lib/teams/service-accounts/keys";
import type { IncomingHttpHeaders } from "node:http";
import type { ProxiedApp } from "./access";

export function isHostOf({ proxyOrigin }: ProxiedApp, host: string): boolean {
  const usualPort = proxyOrigin.startsWith("https:") ? /:443$/ : /:80$/;
  return proxyOrigin.endsWith(`://${host.toLowerCase().replace(usualPort, "")}`);
}

/** Browsers say so outright, but only over https. A service worker that passes a navigation on says "same-origin". */
export function isNavigation(headers: IncomingHttpHeaders): boolean {
  if (!["GET", "HEAD", "POST"].includes(String(headers["x-forwarded-method"])) || headers["sec-websocket-key"])
    return false;
  const mode = headers["sec-fetch-mode"] ?? "same-origin";
  const wantsPage = Boolean(headers.accept?.includes("text/html")) && !headers["x-requested-with"];
  return mode === "navigate" || (mode === "same-origin" && wantsPage);
}

/** As a Bearer token, or as the password of HTTP Basic, whose user name is not looked at. */
export function personalTokenIn({ authorization = "" }: IncomingHttpHeaders): string | undefined {
  const basic = /^Basic +([a-z\d+/]+=*)$/i.exec(authorization)?.[1];
  const token = basic ? Buffer.from(basic, "base64").toString().split(":").at(-1) : bearerIn(authorization);
  return token?.startsWith(TOKEN_PREFIX) ? token : undefined;
}

/** Some frameworks take these in place of the request's own path, or its method. */
const OTHER_PATH = /^x.(original|rewrite).ur[il]$/;
const OTHER_METHOD = /^x.(http.)?method(.override)?$/;

/** Whether it may reach the app as nobody. */
export function isOpen(app: ProxiedApp, uri: string, headers: IncomingHttpHeaders): boolean {
  const has = (pattern: RegExp): boolean => Object.keys(headers).some((name) => pattern.test(name));
  if (isPublic(app.publicPaths, uri)) return !has(OTHER_PATH);
  return (
    !app.guardsPreflights &&
    headers["x-forwarded-method"] === "OPTIONS" &&
    Boolean(headers.origin) &&
    // One alone. Of two, a proxy may see only an empty first, and not know it for a preflight.
    /^[\w-]+$/.test(headers["access-control-request-method"] ?? "") &&
    !(headers.upgrade || headers["sec-websocket-key"] || has(OTHER_METHOD) || /[?&]_method=/i.test(uri))
  );
}
