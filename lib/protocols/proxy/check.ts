import { longestSessionSeconds } from "@/lib/accounts/sessions/lifetime";
import type { Denial } from "@/lib/apps/access";
import { type RefusalKind, noteRefusal } from "@/lib/apps/refusals";
import type { Context } from "@/lib/platform/context";
import { say } from "@/lib/platform/language/phrase";
import type { RefusalFacts } from "@/lib/platform/outcome";
import { appHostRoutes, routes, withQuery } from "@/lib/platform/routes";
import type { KeyRefusal } from "@/lib/teams/service-accounts/authenticate";
import { bearerIn, isKeyShaped } from "@/lib/teams/service-accounts/keys";
import { KEY_WORDS } from "@/lib/teams/service-accounts/words";
import type { IncomingHttpHeaders } from "node:http";
import { type ProxiedApp, checkKey, checkPass, checkPersonalToken } from "./access";
import { isHostOf, isNavigation, isOpen, personalTokenIn } from "./asked";
import { bindingFor, passCookie, readBindings, readPass } from "./cookies";
import { swapCode } from "./entry";
import { type Reply, admit, redirectTo } from "./reply";

/** The safe methods of HTTP, WebDAV and CalDAV, less TRACE, which would echo the request. */
const SAFE_METHODS = ["GET", "HEAD", "OPTIONS", "PROPFIND", "REPORT"];

const KEY_REFUSALS: Partial<Record<Denial | KeyRefusal, [status: number, string | ((facts: RefusalFacts) => string)]>> =
  {
    "api-key-expired": [401, KEY_WORDS["api-key-expired"]],
    "key-suspended": [401, KEY_WORDS["key-suspended"]],
    "address-not-allowed": [403, KEY_WORDS["address-not-allowed"]],
    "not-in-team": [403, "This key's team may not enter this app."],
    "key-without-factor": [
      403,
      "This app requires 2FA, and this key was made without a second factor, or without the passkey that the app asks for. An admin who has one can rotate it.",
    ],
    "scope-missing": [403, "This key only reads, and this request's method can write."],
  };

/** Answers a trusted proxy about one request to its app. With `mayAct` false it only judges, and spends nothing. */
export async function answerCheck(
  ctx: Context,
  appId: string,
  headers: IncomingHttpHeaders,
  mayAct: boolean,
): Promise<Reply> {
  const refuse = async (reply: Reply, kind: RefusalKind, item?: string): Promise<Reply> => {
    if (mayAct) await noteRefusal(ctx, appId, kind, item);
    return reply;
  };
  const bearer = bearerIn(headers.authorization);
  const key = isKeyShaped(bearer) ? bearer : undefined;
  const token = personalTokenIn(headers);
  const pass = readPass(headers.cookie, appId);
  // A proxy that does not say which method it is gets the answer for one that writes.
  const writes = !SAFE_METHODS.includes(String(headers["x-forwarded-method"]));
  const verdict = await (key
    ? checkKey(ctx, appId, key, { writes })
    : token
      ? checkPersonalToken(ctx, appId, token)
      : checkPass(ctx, appId, pass.token));
  if (!verdict) return refuse(MISCONFIGURED, "unknown-app", appId);

  const { app, access } = verdict;
  const [host, uri] = [String(headers["x-forwarded-host"] ?? ""), String(headers["x-forwarded-uri"] ?? "/")];
  if (!isHostOf(app, host)) return refuse(MISCONFIGURED, "proxy-host", host);
  if (uri.startsWith(appHostRoutes.all)) return mayAct ? answerReserved(ctx, app, uri, headers) : SIGN_IN_FIRST;
  if (access.ok && (key || token || pass.fits(app))) return admit(access.attributes);
  if (isOpen(app, uri, headers)) return admit(NOBODY);

  if (key && !access.ok) {
    const [status, words] = KEY_REFUSALS[access.code] ?? [401, KEY_WORDS["key-unknown"]];
    const text = typeof words === "string" ? words : words(access);
    return refuse({ status, text }, "key", text);
  }
  const forbidden = !access.ok && access.code === "not-in-team";
  if (token || !isNavigation(headers)) {
    if (forbidden) return { status: 403, text: say("plain.not-in-team") };
    const text = say("plain.token-refused", { url: ctx.config.APP_URL + routes.tokens });
    return withChallenge(token ? { status: 401, text } : SIGN_IN_FIRST, app, headers);
  }

  const { hash, cookie } = bindingFor(headers.cookie, app);
  // A form's own address may take nothing but POST, so the way back is to the page that it was on.
  const isForm = headers["x-forwarded-method"] === "POST";
  const page = headers.referer?.startsWith(`${app.proxyOrigin}/`) ? headers.referer.slice(app.proxyOrigin.length) : "/";
  const to = Buffer.from(isForm ? page : uri, "latin1").toString("base64url");
  const enter = withQuery(routes.proxy(app.id, "enter"), { binding: hash, to, unsent: isForm ? "1" : undefined });
  return { ...redirectTo(ctx.config.APP_URL + enter, cookie), ...(isForm && { status: 303 }) };
}

export const MISCONFIGURED: Reply = {
  status: 403,
  text: say("plain.not-set-up"),
};
const NOBODY = { username: "", email: "", name: "", groups: [] };
const SIGN_IN_FIRST: Reply = {
  status: 401,
  text: say("plain.sign-in-first"),
};

async function answerReserved(
  ctx: Context,
  app: ProxiedApp,
  uri: string,
  headers: IncomingHttpHeaders,
): Promise<Reply> {
  const { pathname, searchParams } = new URL(app.proxyOrigin + uri);
  const { APP_URL } = ctx.config;
  // Any site could send a browser here, so the session ends only once its user has said so.
  if (pathname === appHostRoutes.signOut)
    return redirectTo(APP_URL + withQuery(routes.appSignOut, { app: app.id }), passCookie(app, "", 0));
  if (pathname !== appHostRoutes.callback) return { status: 404, text: say("plain.not-found") };

  const bindings = readBindings(headers.cookie, app).map(([, value]) => value);
  const swapped = await swapCode(ctx, app.id, searchParams.get("code") ?? "", bindings);
  if (swapped)
    return redirectTo(
      app.proxyOrigin + swapped.to,
      passCookie(app, swapped.token, longestSessionSeconds(ctx.config, swapped.stays)),
    );
  // Starting again by itself would loop for a browser that keeps no cookies.
  await noteRefusal(ctx, app.id, "proxy-code");
  return redirectTo(APP_URL + withQuery(routes.appProblem, { reason: "expired", app: app.id }));
}

/** Clients with no browser send a password only when asked for one. A browser would put up a prompt of its own. */
function withChallenge(reply: Reply, app: ProxiedApp, headers: IncomingHttpHeaders): Reply {
  if (!app.personalTokens || headers["sec-fetch-site"]) return reply;
  return { ...reply, headers: { "WWW-Authenticate": 'Basic realm="Personal token", charset="UTF-8"' } };
}
