import { holdActor, onAccount } from "@/lib/accounts/lock";
import type { Actor } from "@/lib/platform/actor";
import type { Context, Transaction } from "@/lib/platform/context";
import type { User } from "@/lib/platform/generated/client";
import type { Outcome, Refusal } from "@/lib/platform/outcome";
import { accepted, refused } from "@/lib/platform/outcome";

// What an actor may do to an account is decided here, so that the console and the command cannot differ.

export type AccountAction = "change" | "disable" | "delete" | "reset-factor" | "set-role";

export type NotPermitted = "not-permitted" | "own-account" | "operator-by-command";

export function permits(actor: Actor | null, action: AccountAction, target: User): Outcome<NotPermitted> {
  // Whoever can run the command holds the database anyway.
  if (actor?.kind === "command") return accepted();
  if (actor?.kind !== "person" || actor.role !== "operator" || action === "set-role") return refused("not-permitted");
  if (actor.user.id === target.id && (action === "disable" || action === "delete")) return refused("own-account");
  // An operator's account opens every other.
  return action === "reset-factor" && target.operator ? refused("operator-by-command") : accepted();
}

export type Unadministrable = NotPermitted | "no-such-user" | "session-ended";

/** Runs `work` under the account's lock, if the context's actor may do this to it. */
export function administer<Result>(
  ctx: Context,
  action: AccountAction,
  userId: string,
  work: (tx: Transaction, user: User) => Promise<Result>,
): Promise<Result | Refusal<Unadministrable>> {
  return onAccount(ctx, userId, async (tx, user) => {
    const permitted = permits(tx.actor, action, user);
    if (!permitted.ok) return permitted;
    return (await holdActor(tx)) ? work(tx, user) : refused("session-ended");
  });
}
