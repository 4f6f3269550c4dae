import type { Proof } from "@/lib/accounts/factor";
import { asSession } from "@/lib/accounts/lock";
import { recordAttempt } from "@/lib/audit/attempts";
import type { Subject } from "@/lib/audit/events";
import type { AnswerRefusal, FactorKind } from "@/lib/factors/kinds";
import { factors } from "@/lib/factors/kinds";
import { announce } from "@/lib/mail/notices";
import type { Context, Transaction } from "@/lib/platform/context";
import type { Outcome } from "@/lib/platform/outcome";
import { accepted, refused } from "@/lib/platform/outcome";
import { cancelRecovery } from "@/lib/recovery/cancel";
import type { Ticket } from "@/lib/sessions/sessions";
import { authenticatorsOf } from "@/lib/totp/authenticators";
import type { Barred } from "./budget";
import { ATTEMPTS, restoreAttemptsSql, settleFailure, takeAttempt } from "./budget";
import { lockedNotice } from "./mails";
import type { CurrentSession } from "./standing";

export type FactorRefusal = AnswerRefusal | Barred | "passkey-required" | "session-ended";

export interface Answer {
  kind: FactorKind;
  value: string;
}

/** Proves a factor for a session. What `admit` does commits together with the spending of the answer. */
export async function proveFactor<Admitted extends Ticket>(
  ctx: Context,
  session: CurrentSession,
  { kind, value }: Answer,
  admit: (tx: Transaction) => Promise<Admitted>,
): Promise<Outcome<FactorRefusal, Admitted>> {
  if (kind === "totp" && !acceptsAppCodes(session)) return refused("passkey-required");
  const proof = await factors[kind].prepare(ctx, session, value);
  if (!proof.ok) return proof;

  return asSession(ctx, session, async (tx, user) => {
    const outcome = await spendProof(tx, user, kind, proof);
    return outcome.ok ? accepted(await admit(tx)) : outcome;
  });
}

/** Past a team's deadline for passkeys, an app's code is good only for getting as far as making the first one. */
function acceptsAppCodes({ passkeyDue, hasPasskey }: CurrentSession): boolean {
  return !(passkeyDue && hasPasskey);
}

export async function offersAppCode({ ctx, session }: { ctx: Context; session: CurrentSession }): Promise<boolean> {
  if (!session.hasPasskey) return session.enrolled;
  return acceptsAppCodes(session) && (await authenticatorsOf(ctx, session.user.id)).length > 0;
}

/** The one path through budget and audit, for every kind of factor. The caller holds the account's lock. */
export async function spendProof(
  tx: Transaction,
  user: Subject,
  kind: FactorKind,
  proof: Proof<AnswerRefusal>,
): Promise<Outcome<AnswerRefusal | Barred>> {
  const { guessable } = factors[kind];
  const outcome = await (guessable ? spendWithinBudget(tx, user, proof) : proof.spend(tx));
  await recordAttempt(tx, user.id, kind, outcome, ...(outcome.ok ? [restoreAttemptsSql(user.id, guessable)] : []));
  if (outcome.ok) await cancelRecovery(tx, user, "factor-proved");
  return outcome;
}

async function spendWithinBudget(
  tx: Transaction,
  user: Subject,
  proof: Proof<AnswerRefusal>,
): Promise<Outcome<AnswerRefusal | Barred>> {
  const taken = await takeAttempt(tx, user.id);
  if (!taken.ok) return taken;

  const outcome = await proof.spend(tx);
  if (outcome.ok) return outcome;
  const settled = await settleFailure(tx, taken.budget);
  if (settled.ok) return { ...outcome, attempts: { left: settled.left, of: ATTEMPTS } };
  await announce(tx, user, lockedNotice(tx.config, settled));
  return settled;
}
