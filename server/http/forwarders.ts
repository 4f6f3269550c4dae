import { stampHeaders } from "@/lib/platform/http/stamp-headers";
import type { Platform } from "@/lib/platform/platform";
import ipaddr from "ipaddr.js";
import type { IncomingMessage } from "node:http";
import proxyAddr from "proxy-addr";

const MOST_NAMED = 5;

/** Names a proxy that is not trusted, since everyone behind it shares one flood limit. Call it before the stamp. */
export function forwarderWatch({ config, log, untrustedProxies }: Platform): (request: IncomingMessage) => void {
  const isTrusted = proxyAddr.compile(config.TRUSTED_PROXIES);
  return ({ headers, socket: { remoteAddress: peer } }) => {
    if (!headers["x-forwarded-for"] || headers[stampHeaders.relay] || !peer || isTrusted(peer, 0)) return;
    const address = ipaddr.process(peer);
    // Anyone can send the header, and must not get the operator to trust them by it.
    if (address.range() === "unicast" || untrustedProxies.has(String(address)) || untrustedProxies.size >= MOST_NAMED)
      return;
    untrustedProxies.add(String(address));
    log.warn(
      { proxy: String(address), mend: "If it is your proxy, add it to TRUSTED_PROXIES." },
      "a proxy that is not trusted forwards requests, so all behind it share one flood limit",
    );
  };
}
