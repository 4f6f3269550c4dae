import { type Outcome, accepted, refused } from "@/lib/platform/outcome";
import { isOver, LONGEST_NOTE, note } from "@/lib/platform/text/typed";

/** What an operator or admin writes down about a decision, for the audit log. */
export function parseReason(
  typed: string,
  need: "needed" | "optional" = "needed",
): Outcome<"reason-unusable", { reason: string }> {
  const reason = note(typed);
  return (reason || need === "optional") && !isOver(reason, LONGEST_NOTE)
    ? accepted({ reason })
    : refused("reason-unusable");
}
