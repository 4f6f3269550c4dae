import { SECOND } from "@/lib/platform/clock";
import type { Platform } from "@/lib/platform/platform";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { admitBody } from "./body-limit";
import { isOidcRequest, oidcHandler } from "./oidc";
import { listen } from "./port";
import { securityHeaders } from "./security-headers";
import { requestStamper } from "./stamp";

const DRAIN_MS = 5 * SECOND;

/** Serves Next behind a plain HTTP server, which alone sees the socket. Gives the function that stops it. */
export async function startListener(platform: Platform, dev: boolean): Promise<() => Promise<void>> {
  const { config, log } = platform;
  const stamp = requestStamper(config);
  const secure = securityHeaders(config, dev);
  const server = createServer();
  // next-auth builds its addresses from this, and from the Host header without it.
  process.env.AUTH_URL = config.APP_URL;

  const { default: next } = await import("next");
  const app = next({ dev, port: config.PORT, httpServer: server });
  await app.prepare();
  const handle = app.getRequestHandler();
  const handleOidc = oidcHandler(platform, handle);

  server.on("request", async (request, response) => {
    try {
      stamp(request);
      secure(request, response);
      if (await admitBody(platform, request, response))
        await (isOidcRequest(request) ? handleOidc : handle)(request, response);
    } catch (err) {
      log.error({ err }, "request failed");
      response.destroy();
    }
  });
  // After an action's redirect Next fetches the page from itself, and would guess this address from the request.
  process.env.__NEXT_PRIVATE_ORIGIN = ownOrigin(await listen(server, config));

  return async () => {
    const closeIdle = setInterval(() => server.closeIdleConnections(), 50);
    const deadline = setTimeout(() => server.closeAllConnections(), DRAIN_MS);
    // In development the reload socket never closes by itself.
    if (dev) server.close();
    else await once(server.close(), "close");
    clearInterval(closeIdle);
    clearTimeout(deadline);
    await app.close();
  };
}

function ownOrigin({ address, family, port }: AddressInfo): string {
  if (address === "0.0.0.0" || address === "::") return `http://127.0.0.1:${port}`;
  return family === "IPv6" ? `http://[${address}]:${port}` : `http://${address}:${port}`;
}
