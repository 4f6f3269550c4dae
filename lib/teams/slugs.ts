import { accepted, type Outcome, refused } from "@/lib/platform/outcome";
import anyAscii from "any-ascii";
import { randomBytes } from "node:crypto";

// A team's short name is the last part of its pages' address, and how an operator names it to an app.

export const LONGEST_SLUG = 50;
/** "/teams/new" is a page of its own. */
const RESERVED = "new";

export type SlugRefusal = "slug-unusable" | "slug-taken";

/** Short names to try, the plainest first. Any script is spelt out in Latin letters. */
export function* slugsFor(name: string): Generator<string, never> {
  const spelt = anyAscii(name.normalize("NFC")).toLowerCase().replace(/['`]/g, "");
  const plain =
    spelt
      .replace(/[^a-z0-9]+/g, "-")
      .slice(0, 40)
      .replace(/^-|-$/g, "") || "team";
  if (plain !== RESERVED) yield plain;
  for (;;) yield `${plain}-${randomBytes(3).toString("hex")}`;
}

export function parseSlug(typed: string): Outcome<SlugRefusal, { slug: string }> {
  const slug = typed.trim().toLowerCase();
  if (slug.length > LONGEST_SLUG || !/^[a-z0-9]+(-[a-z0-9]+)*$/.test(slug)) return refused("slug-unusable");
  return slug === RESERVED ? refused("slug-taken") : accepted({ slug });
}
