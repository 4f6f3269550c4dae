import type { Method } from "./methods";

/** Who acts, where that is not just the holder of the account that is acted on. */
export type Actor =
  | {
      kind: "person";
      role: "operator" | "team";
      user: { id: string; email: string };
      sessionId: string;
      methods: Method[];
    }
  | { kind: "key"; name: string; hint: string; methods: Method[] }
  | { kind: "command"; systemUser: string };

/** Ends the label of whatever is done from the console. */
export const OPERATOR_MARK = " (operator)";

/** As audit events and notices store it. `describeActor` reads it back. */
export function actorLabel({ actor }: { actor: Actor | null }): string | null {
  switch (actor?.kind) {
    case undefined:
      return null;
    case "person":
      return actor.user.email + (actor.role === "operator" ? OPERATOR_MARK : "");
    case "key":
      return `service account ${actor.name} (${actor.hint}…)`;
    case "command":
      return `the command line (${actor.systemUser})`;
  }
}
