import type { Outcome } from "@/lib/platform/outcome";
import { accepted, refused } from "@/lib/platform/outcome";
import { LONGEST_FIELD, wholeNumber, words } from "@/lib/platform/text";
import ipaddr from "ipaddr.js";

type Range = [ipaddr.IPv4 | ipaddr.IPv6, number];

export const MOST_RANGES = 100;

/** Addresses and CIDR ranges, separated by commas, spaces or lines, in one spelling each. */
export function parseAllowlist(
  typed: string,
): Outcome<"range-unreadable" | "too-many-ranges", { allowlist: string[] }> {
  const entries = words(typed);
  if (entries.length > MOST_RANGES || typed.length >= LONGEST_FIELD) return refused("too-many-ranges");
  const allowlist = new Set<string>();
  for (const entry of entries) {
    const range = parseRange(entry);
    if (!range) return refused("range-unreadable", { item: entry.slice(0, 60) });
    allowlist.add(range.join("/"));
  }
  return accepted({ allowlist: [...allowlist] });
}

/** An empty list admits everyone. Any other refuses a client whose address is unknown. */
export function admits(allowlist: string[], address: string | null): boolean {
  if (allowlist.length === 0) return true;
  if (!address) return false;
  const client = ipaddr.process(address);
  return allowlist
    .map(ipaddr.parseCIDR)
    .some(([network, bits]) => network.kind() === client.kind() && client.match(network, bits));
}

function parseRange(entry: string): Range | undefined {
  const [text = "", prefix, ...surplus] = entry.split("/");
  // The library also reads "10.1" and "010.0.0.1", as other addresses than people mean by them.
  const wellFormed = ipaddr.IPv4.isValidFourPartDecimal(text) || (ipaddr.IPv6.isValid(text) && !text.includes("%"));
  if (!wellFormed || surplus.length > 0) return undefined;

  const address = ipaddr.process(text);
  const width = address.kind() === "ipv4" ? 32 : 128;
  const mapped = width === 32 && text.includes(":");
  const bits = prefix === undefined ? width : wholeNumber(prefix) - (mapped ? 96 : 0);
  return bits >= 0 && bits <= width ? [address, bits] : undefined;
}
