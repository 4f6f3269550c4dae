import { sharePlatform } from "@/lib/platform/platform";
import { oidcHandler } from "@/server/http/oidc";
import { requestStamper } from "@/server/http/stamp";
import { once } from "node:events";
import { createServer } from "node:http";
import { onTestFinished } from "vitest";

/** The OpenID provider as the listener mounts it, without Next. Gives a `fetch` for paths below the issuer. */
export async function serveOidc(platform) {
  sharePlatform(platform);
  const stamp = requestStamper(platform.config);
  const handle = oidcHandler(platform, async (request, response) => void response.end(request.url));
  const server = createServer((request, response) => (stamp(request), handle(request, response)));
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  return (path: string, init = {}) =>
    fetch(`http://127.0.0.1:${server.address().port}/oidc${path}`, { redirect: "manual", ...init });
}
