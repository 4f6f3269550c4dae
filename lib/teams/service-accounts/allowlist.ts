import { type Outcome, accepted, refused } from "@/lib/platform/outcome";
import { LONGEST_FIELD, wholeNumber, words } from "@/lib/platform/text/typed";
import ipaddr from "ipaddr.js";

type Range = [ipaddr.IPv4 | ipaddr.IPv6, number];

export const MOST_RANGES = 100;

/** An address with its netmask, as routers and `ifconfig` print them. No client has an address that could be taken for a mask. */
const MASKED =
  /(?<![\w.:/])(\d+(?:\.\d+){3})(?:[ \t]*\/[ \t]*|[ \t]+(?:(?:net)?mask[ \t:]+)?)((?:2(?:2[4-9]|[3-5]\d)|0)(?:\.\d+){3})(?![\w./])/gi;

/** Addresses and ranges, in CIDR form or with a netmask, separated by commas, spaces or lines, in one spelling each. */
export function parseAllowlist(
  typed: string,
): Outcome<"range-unreadable" | "too-many-ranges", { allowlist: string[] }> {
  const entries = words(typed.replace(MASKED, "$1/$2"));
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
  // A mask that has lost its address.
  if (prefix === undefined && width === 32 && /^(0|255)\./.test(text)) return undefined;
  const bits = prefix === undefined ? width : prefixLength(text, prefix) - (mapped ? 96 : 0);
  return bits >= 0 && bits <= width ? [address, bits] : undefined;
}

/** NaN for a mask with gaps. A wildcard mask is one, except 0.0.0.0, which there means one address and here all. */
function prefixLength(address: string, prefix: string): number {
  if (!ipaddr.IPv4.isValidFourPartDecimal(prefix)) return wholeNumber(prefix);
  if (address.includes(":") || (prefix === "0.0.0.0" && address !== prefix)) return NaN;
  return ipaddr.IPv4.parse(prefix).prefixLengthFromSubnetMask() ?? NaN;
}
