import { announce } from "@/lib/accounts/announce";
import type { AccountRefusal, Authentication } from "@/lib/accounts/authentication";
import { authenticate, withFactor } from "@/lib/accounts/authentication";
import { lockAccount } from "@/lib/accounts/lock";
import {
  type Barred,
  ATTEMPTS,
  budgetStatus,
  restoreAttemptsSql,
  returnAttempt,
  settleFailure,
  takeAttempt,
} from "@/lib/factors/budget";
import type { FirstStep, Proof } from "@/lib/factors/factor";
import { type AnswerRefusal, factors } from "@/lib/factors/kinds";
import { recordAttemptSql } from "@/lib/platform/audit/attempts";
import type { Subject } from "@/lib/platform/audit/events";
import { SECOND } from "@/lib/platform/clock";
import type { Context, Transaction } from "@/lib/platform/context";
import { transaction } from "@/lib/platform/context";
import { writeTogether } from "@/lib/platform/database/writes";
import { hashToken } from "@/lib/platform/keys/tokens";
import { takeQuota } from "@/lib/platform/limits/quota";
import type { FactorKind } from "@/lib/platform/methods";
import { isFactorKind } from "@/lib/platform/methods";
import { type Outcome, type Refusal, refused } from "@/lib/platform/outcome";
import { cancelRecovery } from "@/lib/recovery/cancel";
import type { Principal } from "@/lib/sign-in/principal";
import { lockedNotice } from "./mails";

export type FactorRefusal =
  AnswerRefusal | Barred | AccountRefusal | "sent-twice" | "passkey-required" | "session-ended";

export interface Answer {
  kind: FactorKind;
  value: string;
  /** Names one showing of a form that has no script to keep it from being sent twice. */
  showing?: string;
}

const DOUBLE_CLICK_MS = 3 * SECOND;

export function answerIn(field: (name: string) => string): Answer {
  if (field("passkey")) return { kind: "passkey", value: field("passkey") };
  const kind = field("kind");
  return { kind: isFactorKind(kind) ? kind : "totp", value: field("code"), showing: field("showing") };
}

/** Adds a factor to a first step, in a session or without one. What `admit` does commits together with the spending of the answer. */
export async function proveFactor<Admitted>(
  ctx: Context,
  first: FirstStep & Principal,
  { kind, value, showing }: Answer,
  admit: (tx: Transaction, proved: Authentication) => Promise<Admitted>,
): Promise<Admitted | Refusal<FactorRefusal>> {
  if (kind === "totp" && !acceptsAppCodes(first)) return refused("passkey-required");
  const proof = await factors[kind].prepare(ctx, first, value);
  if (!proof.ok) return proof;

  return transaction(ctx, async (tx) => {
    const user = await lockAccount(tx, first.user.id, first.id);
    if (!user) return refused("session-ended");
    const both = authenticate(tx, user, withFactor(first.methods, kind));
    if (!both.ok) return both;
    // The session is still live, so the first of the two was refused. The second is not looked at, and costs nothing.
    const once = {
      name: `sent:${first.id}:${showing}:${hashToken(tx.authSecret + value)}`,
      limit: 1,
      windowMs: DOUBLE_CLICK_MS,
    };
    if (showing && !(await takeQuota(tx, once)).ok) {
      await proof.giveBack?.(tx);
      return sentTwice(tx, user, kind);
    }
    const outcome = await spendProof(tx, user, kind, proof);
    return outcome.ok ? admit(tx, both.proved) : outcome;
  });
}

async function sentTwice(tx: Transaction, user: Subject, kind: FactorKind): Promise<Refusal<Barred | "sent-twice">> {
  if (!factors[kind].guessable) return refused("sent-twice");
  const status = await budgetStatus(tx, user.id);
  return status.ok ? refused("sent-twice", { attempts: { left: status.left, of: ATTEMPTS } }) : status;
}

/** Past a team's deadline for passkeys, an app's code is good only for getting as far as making the first one. */
export function acceptsAppCodes({ passkeyDue, hasPasskey }: Principal): boolean {
  return !(passkeyDue && hasPasskey);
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
  const attempt = recordAttemptSql(tx, user.id, kind, outcome);
  if (outcome.ok) await cancelRecovery(tx, user, "factor-proved", attempt, restoreAttemptsSql(user.id, guessable));
  else await writeTogether(tx, attempt);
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
  // Whoever sends a used code has not guessed, and gains nothing by it.
  if (outcome.code === "code-already-used") {
    await returnAttempt(tx, user.id);
    return outcome;
  }

  const settled = await settleFailure(tx, taken.budget);
  if (settled.ok) return { ...outcome, attempts: { left: settled.left, of: ATTEMPTS } };
  await announce(tx, user, lockedNotice(tx.config, settled));
  return settled;
}
