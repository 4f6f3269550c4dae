import { cookieSpec } from "@/lib/accounts/sessions/cookie";
import { HOUR, SECOND } from "@/lib/platform/clock";
import { type Context, contextFor } from "@/lib/platform/context";
import { stampedContext } from "@/lib/platform/http/stamped-context";
import { pathOf, queryOf } from "@/lib/platform/http/url";
import { bestLanguage } from "@/lib/platform/language/negotiate";
import type { Platform } from "@/lib/platform/platform";
import { routes, withQuery } from "@/lib/platform/routes";
import { admitAppRequest, allowFormsToApps, sessionIn, showProblem } from "@/lib/protocols/browser";
import type { Handler } from "@/lib/protocols/protocol";
import { serialize } from "cookie";
import type { IncomingMessage, ServerResponse } from "node:http";
import { text } from "node:stream/consumers";
import { type ProviderInputs, providerInputs } from "./provider-inputs";
import { type OidcRequest, requests } from "./request";
import { signingKeys } from "./signing-keys";

/** Mounts the OpenID provider. It is loaded at its first use, and made anew when its signing keys or the names of apps' claims have changed. */
export function oidcHandler(platform: Platform, showPage: Handler): Handler {
  let made: { from: string; handle: Handler } | undefined;

  async function currentProvider(ctx: Context, inputs: ProviderInputs): Promise<Handler> {
    const from = JSON.stringify([inputs.keyIds, inputs.claimNames]);
    if (made?.from !== from)
      made = {
        from,
        handle: (await import("./server"))
          .createProvider(contextFor(platform), await signingKeys(ctx), inputs.claimNames)
          .callback(),
      };
    return made.handle;
  }

  return async (request, response) => {
    const current = requestOf(platform, request, response, showPage);
    const { ctx } = current;
    const fromBrowser = /^\/oidc\/(auth|session)\b/.test(request.url ?? "");
    try {
      if (request.method === "POST" && TAKES_FORMS.includes(pathOf(request)))
        return await repeatAsGet(current, request, response);
      if (fromBrowser && !(await current.session()) && !(await admitAppRequest(ctx, request.url)))
        return await current.showProblem("flood");
      // The library's own pages for a user code are not used, and would count no guesses.
      const isDevices = /^\/oidc\/device/i.test(request.url ?? "");
      if (isDevices && !(request.method !== "GET" && pathOf(request) === `${routes.issuer}/device/auth`))
        return void response.writeHead(303, { Location: routes.enterUserCode }).end();
      if (isDevices && !(await admitAppRequest(ctx, request.url)))
        return void response.writeHead(429, { "Content-Type": "application/json" }).end('{"error":"slow_down"}');
      if (pathOf(request).startsWith(`${routes.issuer}/auth/`)) current.keepLanguage(undefined);
      const inputs = await providerInputs(ctx, request);
      const handle = await currentProvider(ctx, inputs);
      current.likelyApp = inputs.likelyApp;
      // The provider builds its addresses from these.
      Object.assign(request, { originalUrl: request.url, url: request.url?.slice(routes.issuer.length) });
      request.headers["x-forwarded-host"] = new URL(ctx.config.APP_URL).host;
      // Its one page, for `response_mode=form_post`, posts to the app.
      allowFormsToApps(response);
      await requests.run(current, () => handle(request, response));
    } catch (err) {
      ctx.log.error({ err }, "the OpenID provider is unavailable");
      if (fromBrowser) await current.showProblem("unavailable");
      else response.writeHead(503, { "Content-Type": "application/json" }).end('{"error":"temporarily_unavailable"}');
    }
  };
}

const TAKES_FORMS = [`${routes.issuer}/auth`, `${routes.issuer}/session/end`];
/** What proxies take in a request's first line. */
const LONGEST_FORM = 8000;

/** A form from another site comes without our cookie, which is SameSite=Lax. The same request as a GET has it. */
async function repeatAsGet(current: OidcRequest, request: IncomingMessage, response: ServerResponse): Promise<void> {
  const query = String(new URLSearchParams(await text(request)));
  if (query.length > LONGEST_FORM || !request.headers["content-type"]?.startsWith("application/x-www-form-urlencoded"))
    return current.showProblem("faulty");
  response.writeHead(303, { Location: `${current.ctx.config.APP_URL}${pathOf(request)}?${query}` }).end();
}

function requestOf(
  platform: Platform,
  request: IncomingMessage,
  response: ServerResponse,
  showPage: Handler,
): OidcRequest {
  const { headers } = request;
  const ctx = stampedContext(platform, (name) => headers[name]);
  // Its user means to sign out, and can do that here whatever the app got wrong.
  const isLogout = pathOf(request) === `${routes.issuer}/session/end`;
  let session: ReturnType<OidcRequest["session"]> | undefined;
  const current: OidcRequest = {
    ctx,
    session: () => (session ??= sessionIn(ctx, headers.cookie)),
    keepLanguage(locales) {
      const { name, options } = cookieSpec("app-language");
      const language = typeof locales === "string" ? bestLanguage(locales) : undefined;
      if (language || headers.cookie?.includes(name))
        response.appendHeader(
          "Set-Cookie",
          serialize(name, language ?? "", { ...options, maxAge: language ? HOUR / SECOND : 0 }),
        );
    },
    async showProblem(reason) {
      const ui_locales = queryOf(request).get("ui_locales") ?? undefined;
      const app = current.app?.id ?? queryOf(request).get("app") ?? undefined;
      if (isLogout && reason !== "unavailable") {
        response
          .writeHead(303, { Location: withQuery(routes.appSignOut, { app, notice: "logout-faulty", ui_locales }) })
          .end();
        return;
      }
      return showProblem(request, response, showPage, { reason, app, ui_locales });
    },
  };
  return current;
}
