import type { Outcome } from "@/lib/platform/outcome";
import { accepted, refused } from "@/lib/platform/outcome";
import { LONGEST_NOTE, note } from "@/lib/platform/text";

/** What an operator or admin writes down about a decision, for the audit log. */
export function parseReason(typed: string): Outcome<"reason-unusable", { reason: string }> {
  const reason = note(typed);
  return reason && reason.length <= LONGEST_NOTE ? accepted({ reason }) : refused("reason-unusable");
}
