import { parseEmail } from "@/lib/accounts/email";
import type { Outcome } from "@/lib/platform/outcome";
import { accepted, refused } from "@/lib/platform/outcome";

const HEADER_ROW = /^(name|e-?mail|address|[\s,;"])+$/i;
const DOMAIN_LIKE = /\.[a-z]{2,}$/i;

/**
 * Reads addresses as people paste them: separated by commas, semicolons, spaces or lines, with or without names.
 * A word that may be a mistyped address refuses the whole list, so that nobody is left out unnoticed.
 */
export function parseAddressList(pasted: string): Outcome<"address-unreadable" | "no-addresses", { emails: string[] }> {
  const emails = new Set<string>();
  const lines = pasted
    .replace(/\p{Cf}/gu, "")
    .split(/[\r\n]+/)
    .map((line) => line.trim());
  for (const line of lines.filter((text) => text && !HEADER_ROW.test(text))) {
    if (!line.includes("@")) return refused("address-unreadable", { item: line.slice(0, 80) });
    for (const word of wordsOf(line).filter((text) => text.includes("@") || DOMAIN_LIKE.test(text))) {
      const parsed = parseEmail(word);
      if (!parsed.ok) return refused("address-unreadable", { item: word.slice(0, 80) });
      emails.add(parsed.email);
    }
  }
  return emails.size > 0 ? accepted({ emails: [...emails] }) : refused("no-addresses");
}

function wordsOf(line: string): string[] {
  // The name right before <address> may hold dots. If it is an address itself, it stays and counts like any other.
  const withoutNames = line.replace(/("[^"]{0,200}"|(?<=^|[\s,;>])[^\s,;<>@]{1,200})\s?</g, " <");
  return withoutNames
    .split(/[\s,;，；、<>()[\]"“”]+/)
    .map((word) => word.replace(/^'(.*)'$/, "$1").replace(/^mailto:/i, ""))
    .map((word) => (word.includes("@") ? word.replace(/\.$/, "") : word));
}
