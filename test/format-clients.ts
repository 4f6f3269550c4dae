import { sharePlatform } from "@/lib/platform/platform";
import { proxyHandler } from "@/lib/protocols/proxy/handler";
import { currentSession } from "@/lib/web/request/request";
import { parse } from "cookie";
import { once } from "node:events";
import { createServer, get } from "node:http";
import { onTestFinished } from "vitest";
import { serveOidc } from "./oidc";
import { cookies, nextRequestIs } from "./request";

// Browsers, apps and proxies that hold what a release gave them. Paths and names are spelled out, as theirs are.

/** Gives the origin of a server that lasts as long as the test. */
export async function listening(handler) {
  const server = createServer(handler);
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

/** The next guard sees a request with this Cookie header. */
export async function browserSends(ctx, header = "") {
  await nextRequestIs({ ctx }, undefined);
  for (const [name, value] of Object.entries(parse(header))) (await cookies()).set(name, { value });
}

export const sessionBehind = (ctx, header) => browserSends(ctx, header).then(currentSession);

const cookiesSetBy = (lines = []) => lines.map((line) => line.split(";")[0]).join("; ");

/** Gives a function that makes a client of an app that is registered already. */
export async function oidcClients(ctx) {
  const call = await serveOidc(ctx);
  return ({ redirect_uri, ...credentials }) => {
    const token = async (fields) =>
      (await call("/token", { method: "POST", body: new URLSearchParams({ ...credentials, ...fields }) })).json();
    async function follow(path, cookie = "") {
      const { headers } = await call(path, { headers: { cookie } });
      const { pathname, searchParams } = new URL(headers.get("location"), ctx.config.APP_URL);
      return { pathname, code: searchParams.get("code"), cookie: cookiesSetBy(headers.getSetCookie()) };
    }
    const asked = { client_id: credentials.client_id, redirect_uri, response_type: "code" };
    return {
      call,
      token,
      follow,
      authorize: (cookie, more = {}) =>
        follow(
          `/auth?${new URLSearchParams({ ...asked, scope: "openid email profile teams groups", ...more })}`,
          cookie,
        ),
      exchange: (code, more = {}) => token({ grant_type: "authorization_code", code, redirect_uri, ...more }),
      refresh: ({ refresh_token }) => token({ grant_type: "refresh_token", refresh_token }),
    };
  };
}

/** Asks as a reverse proxy does. `fetch` would not do, since it never says that it navigates. */
export async function proxyOf(ctx, { id, origin }) {
  sharePlatform(ctx);
  const own = await listening(proxyHandler(ctx));
  async function send(path, sent) {
    const [response] = await once(get(own + path, { headers: sent }), "response");
    const { statusCode: status, headers } = response.resume();
    return {
      status,
      headers,
      to: headers.location?.replace(/^https?:\/\/[^/]+/, ""),
      cookie: cookiesSetBy(headers["set-cookie"]),
    };
  }
  const forwarded = { "x-forwarded-host": new URL(origin).host, "x-forwarded-method": "GET" };
  return {
    send,
    ask: (uri, headers, step = "check") =>
      send(`/api/proxy/${id}/${step}`, { ...forwarded, "x-forwarded-uri": uri, ...headers }),
  };
}

/** Calls /api/v1 as in "GET /members?status=overdue". */
export async function callApi(ctx, key, line, body = undefined) {
  const [method, path] = line.split(" ");
  await browserSends(ctx);
  const route = await import(`../app/api/v1/${path.slice(1).split("?")[0]}/route.ts`);
  const init = { method, headers: { authorization: `Bearer ${key}` }, body: JSON.stringify(body) };
  const response = await route[method](new Request(`${ctx.config.APP_URL}/api/v1${path}`, init));
  return { status: response.status, ...(await response.json()) };
}
