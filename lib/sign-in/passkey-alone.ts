import { rememberBrowserSql } from "@/lib/accounts/known-browsers";
import { onAccount } from "@/lib/accounts/lock";
import { type Ticket, renewProof, startSession } from "@/lib/accounts/sessions/sessions";
import type { Barred } from "@/lib/factors/budget";
import type { AnswerRefusal } from "@/lib/factors/kinds";
import { readAssertion } from "@/lib/factors/passkeys/assertion";
import type { Context } from "@/lib/platform/context";
import { type Outcome, accepted, refused } from "@/lib/platform/outcome";
import { type HeldSession, carryingOn } from "./held-session";
import { spendProof } from "./prove-factor";

/** A passkey that verified its user is both doors at once. */
export async function signInWithPasskey(
  ctx: Context,
  answer: string,
  held?: HeldSession,
): Promise<Outcome<AnswerRefusal | Barred | "account-disabled" | "no-such-user", Ticket>> {
  const proof = await readAssertion(ctx, undefined, answer);
  if (!proof.ok) return proof;

  return onAccount(ctx, proof.userId, async (tx, user) => {
    const outcome = await spendProof(tx, user, "passkey", proof);
    if (!outcome.ok) return outcome;
    if (user.disabledAt) return refused("account-disabled");

    const kept = await carryingOn(tx, held, user.id);
    if (kept) return accepted(await renewProof(tx, kept.session, "passkey", { password: false }));
    return accepted(
      await startSession(
        tx,
        user,
        { stage: "full", factor: "passkey", password: false },
        rememberBrowserSql(tx, user.id),
      ),
    );
  });
}
