import { keysUnder } from "../language/catalogue";
import { accepted, type Outcome, refused } from "../outcome";

/** A kind of event, or every kind of one subject, as `recovery` or `recovery.*`. It gives the second form. */
export function parseEventType(typed: string): Outcome<"event-type-unknown", { type: string }> {
  const known: string[] = keysUnder("event");
  const subject = typed.replace(/\.\*$/, "");
  if (known.includes(typed)) return accepted({ type: typed });
  return known.some((type) => type.startsWith(`${subject}.`))
    ? accepted({ type: `${subject}.*` })
    : refused("event-type-unknown", { item: typed.slice(0, 100) });
}
