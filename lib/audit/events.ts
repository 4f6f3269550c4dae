import type { Transaction } from "@/lib/platform/context";

/** Every kind of audit event, with the words that histories show for it. The keys are stored, so they never change. */
export const eventTitles = {
  "account.created": "Account created",
  "account.deleted": "Account deleted",
  "account.disabled": "Account disabled",
  "account.enabled": "Account enabled again",
  "account.high-value-set": "High-value mark changed",
  "account.legal-name-set": "Legal name changed",
  "password.changed": "Password changed",
  "password.reset": "Password reset by mail",
  "email.change-requested": "Change of address requested",
  "email.changed": "Address changed",
  "email.restored": "Change of address undone",
  "session.started": "Signed in",
  "session.ended": "Signed out",
  "session.confirmed": "Identity confirmed",
  "session.revoked": "Sessions ended",
  "two-factor.enabled": "Two-factor sign-in turned on",
  "two-factor.replaced": "Authenticator replaced",
  "two-factor.disabled": "Two-factor sign-in turned off",
  "two-factor.locked": "Codes locked after wrong attempts",
  "backup-codes.issued": "Backup codes shown",
  "backup-codes.saved": "Backup codes saved",
  "backup-codes.used": "Backup code used",
  "backup-codes.renewed": "Backup codes replaced",
  "recovery.requested": "Recovery requested",
  "recovery.started": "Recovery wait started",
  "recovery.halfway": "Recovery wait half over",
  "recovery.ready": "Recovery link sent",
  "recovery.redeemed": "Recovery link used",
  "recovery.completed": "Recovery completed",
  "recovery.cancelled": "Recovery cancelled",
  "recovery.lapsed": "Recovery lapsed",
  "review.filed": "Identity review filed",
  "review.confirmed": "Identity review's contact address confirmed",
  "review.viewed": "Identity document opened",
  "review.approved": "Identity review approved",
  "review.declined": "Identity review declined",
  "review.lapsed": "Identity review lapsed",
  "operator.added": "Made an operator",
  "operator.removed": "No longer an operator",
  "site.policy-changed": "Site policy changed",
  "mail.retried": "Unsent mail retried",
  "mail.discarded": "Unsent mail discarded",
} as const;

export type EventType = keyof typeof eventTitles;

/** Never a secret: operators and the user can read it. */
export type EventDetail = Record<string, string | number | boolean | null>;

export interface Subject {
  id: string;
  email: string;
}

export async function recordEvent(
  tx: Transaction,
  user: Subject | null,
  type: EventType,
  detail: EventDetail = {},
): Promise<void> {
  const { address, userAgent, actor } = tx.client;
  await tx.db.auditEvent.createMany({
    data: { at: tx.clock(), type, userId: user?.id, email: user?.email, address, userAgent, actor, detail },
  });
}
