import ipaddr from "ipaddr.js";
import type { IncomingMessage } from "node:http";
import proxyAddr from "proxy-addr";

export function isProxyList(entries: string[]): boolean {
  try {
    proxyAddr.compile(entries);
    return true;
  } catch {
    return false;
  }
}

/** Believes `X-Forwarded-For` only as far as the chain of trusted proxies reaches. Null is an unknown address. */
export function addressReader(trustedProxies: string[]): (request: IncomingMessage) => string | null {
  const trust = proxyAddr.compile(trustedProxies);
  return (request) => canonicalAddress(proxyAddr(request, trust));
}

/** One spelling per address: IPv4-mapped IPv6 becomes IPv4, and a port that a proxy appended is dropped. */
function canonicalAddress(text: string | undefined): string | null {
  const bare = text?.replace(/^\[(.+)\](?::\d+)?$|^([\d.]+):\d+$/, "$1$2");
  return bare && ipaddr.isValid(bare) ? ipaddr.process(bare).toString() : null;
}

/** What a limit counts by. One IPv6 subscriber holds a whole /64, so it counts as one client. */
export function limitKey(address: string | null): string {
  if (!address) return "unknown";
  const parsed = ipaddr.process(address);
  return parsed.kind() === "ipv4" ? parsed.toString() : `${ipaddr.IPv6.networkAddressFromCIDR(`${address}/64`)}/64`;
}

/** For the host name of a URL. */
export function isLoopback(hostname: string): boolean {
  return /^(localhost|.+\.localhost|127(\.\d+){3}|\[::1\])$/.test(hostname);
}
