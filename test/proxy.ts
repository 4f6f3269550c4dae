import { cookieSpec, sealJwt } from "@/lib/accounts/sessions/cookie";
import { addApp } from "@/lib/apps/apps";
import { sharePlatform } from "@/lib/platform/platform";
import { routes } from "@/lib/platform/routes";
import { proxyHandler } from "@/lib/protocols/proxy/handler";
import { byCommand } from "@/test/actors";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer, get } from "node:http";
import { text } from "node:stream/consumers";
import { onTestFinished } from "vitest";
import { ok } from "./world";

/** Registers an app, and asks about it as a proxy would. */
export async function proxiedApp(world, settings = {}, platform = world.ctx) {
  sharePlatform(world.ctx);
  const host = `${randomUUID().slice(0, 8)}.test`;
  const form = {
    name: "Wiki",
    redirectUris: [],
    logoutUris: [],
    teamSlugs: [],
    requiresFactor: false,
    proxyOrigin: `https://${host}`,
    ...settings,
  };
  const { app } = ok(await addApp(byCommand(world.ctx), form));
  const server = createServer(proxyHandler(platform));
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close().closeAllConnections());

  async function send(path, headers) {
    const [response] = await once(get({ host: "127.0.0.1", port: server.address().port, path, headers }), "response");
    const cookie = response.headers["set-cookie"]?.[0].split(";")[0];
    return {
      status: response.statusCode,
      headers: response.headers,
      to: response.headers.location,
      cookie,
      text: await text(response),
    };
  }
  const made = {
    ...app,
    form,
    ask: (uri, headers = {}, step = "check") =>
      send(routes.proxy(app.id, step), {
        "x-forwarded-host": host,
        "x-forwarded-uri": uri,
        "x-forwarded-method": "GET",
        ...headers,
      }),
    /** As far as the code, or the page that is shown instead. */
    async begin(session, uri = "/") {
      const asked = await made.ask(uri, { "sec-fetch-mode": "navigate" });
      const cookie = `${cookieSpec("session-token").name}=${sealJwt({ token: session.token }, 60)}`;
      const { to } = await send(asked.to.replace(world.ctx.config.APP_URL, ""), { cookie });
      return { binding: asked.cookie, callback: to.replace(app.proxyOrigin, "") };
    },
    async passFor(session) {
      const { binding, callback } = await made.begin(session);
      return (await made.ask(callback, { cookie: binding })).cookie;
    },
    statusWith: async (cookie) => (await made.ask("/", { cookie })).status,
  };
  return made;
}
