import type { Actor } from "@/lib/platform/actor";
import type { Context, Transaction } from "@/lib/platform/context";
import { transaction } from "@/lib/platform/context";
import type { User } from "@/lib/platform/generated/client";
import type { Outcome, Refusal } from "@/lib/platform/outcome";
import { accepted, refused } from "@/lib/platform/outcome";
import { holdActor, onAccount } from "./lock";

// What an actor may do to the site or to an account is decided here, so that the console and the command cannot differ.

function isOperator(actor: Actor | null): boolean {
  return actor?.kind === "command" || (actor?.kind === "person" && actor.role === "operator");
}

export type NotAnOperator = "not-permitted" | "session-ended";

/** For a change to the site, its apps or any team. Whatever ends the actor's session waits for it, or stops it. */
export function asOperator<Result>(
  ctx: Context,
  work: (tx: Transaction) => Promise<Result>,
): Promise<Result | Refusal<NotAnOperator>> {
  return transaction(ctx, async (tx) => {
    if (!isOperator(tx.actor)) return refused("not-permitted");
    return (await holdActor(tx)) ? work(tx) : refused("session-ended");
  });
}

export type AccountAction = "change" | "disable" | "delete" | "reset-factor" | "set-role";

export type NotPermitted = "not-permitted" | "own-account" | "operator-by-command";

export function permits(actor: Actor | null, action: AccountAction, target: User): Outcome<NotPermitted> {
  // Whoever can run the command holds the database anyway.
  if (actor?.kind === "command") return accepted();
  if (actor?.kind !== "person" || !isOperator(actor) || action === "set-role") return refused("not-permitted");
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
