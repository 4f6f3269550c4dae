import type { Config } from "@/lib/platform/config/config";
import { stampHeaders } from "@/lib/platform/http/stamp-headers";
import { hashToken, newToken } from "@/lib/platform/keys/tokens";
import { addressReader } from "@/lib/platform/limits/client-address";
import { randomUUID } from "node:crypto";
import type { IncomingMessage } from "node:http";

/** Replaces what a client says about itself with what the socket and the settings say. */
export function requestStamper(config: Config): (request: IncomingMessage) => "from a client" | "relayed" {
  const readAddress = addressReader(config.TRUSTED_PROXIES);
  const site = new URL(config.APP_URL);
  const relayToken = newToken();
  const relayHash = hashToken(relayToken);

  return (request) => {
    const { headers } = request;
    headers[stampHeaders.path] = request.url;

    // Next relays an action that was posted to the wrong page back to this server. Stamped afresh, it would come
    // from loopback, and anyone could shed their address that way.
    const relay = headers[stampHeaders.relay];
    if (typeof relay === "string" && hashToken(relay) === relayHash) return "relayed";

    const address = readAddress(request) ?? "";
    headers[stampHeaders.astray] = seemsAstray(request, site) ? "1" : "";
    headers[stampHeaders.relay] = relayToken;
    headers[stampHeaders.requestId] = randomUUID();
    headers[stampHeaders.address] = address;
    headers["x-forwarded-for"] = address;
    headers["x-forwarded-proto"] = site.protocol.slice(0, -1);
    // Next refuses an action whose Origin differs from this. APP_URL passes even if a proxy rewrote the Host header.
    headers["x-forwarded-host"] = headers.origin === site.origin ? site.host : headers.host;
    return "from a client";
  };
}

/** Only ever a hint for a page to show. Proxies rewrite Host and probes use any, so a redirect could loop or fail them. */
function seemsAstray({ headers }: IncomingMessage, site: URL): boolean {
  if (headers.origin && headers.origin !== "null") return headers.origin !== site.origin;
  const overHttp = headers["x-forwarded-proto"] === "http" || headers.referer?.startsWith(`http://${site.host}/`);
  const proxied = headers["x-forwarded-for"] ?? headers["x-real-ip"] ?? headers.forwarded;
  const host = headers["x-forwarded-host"] ?? (proxied ? site.host : headers.host);
  return (
    host !== site.host ||
    (site.protocol === "https:" && Boolean(overHttp || !(proxied ?? headers["x-forwarded-proto"])))
  );
}
