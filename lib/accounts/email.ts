import { accepted, refused, type Outcome } from "@/lib/platform/outcome";
import { z } from "zod";

// The rule that browsers apply to an e-mail field, so that the two never disagree.
const address = z.email({ pattern: z.regexes.html5Email }).max(254);

export function normalizeEmail(typed: string): string {
  return typed.trim().toLowerCase();
}

export function parseEmail(typed: string): Outcome<"email-malformed", { email: string }> {
  const email = normalizeEmail(typed);
  return address.safeParse(email).success ? accepted({ email }) : refused("email-malformed");
}
