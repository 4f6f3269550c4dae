import type { Transaction } from "@/lib/platform/context";

/** Every kind of audit event, with the words that histories show for it. The keys are stored, so they never change. */
export const eventTitles = {
  "account.created": "Account created",
  "session.started": "Signed in",
  "session.ended": "Signed out",
  "two-factor.enabled": "Two-factor sign-in turned on",
  "two-factor.locked": "Codes locked after wrong attempts",
  "backup-codes.issued": "Backup codes shown",
  "backup-codes.saved": "Backup codes saved",
  "backup-codes.used": "Backup code used",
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
  user: Subject,
  type: EventType,
  detail: EventDetail = {},
): Promise<void> {
  const { address, userAgent } = tx.client;
  await tx.db.auditEvent.createMany({
    data: { at: tx.clock(), type, userId: user.id, email: user.email, address, userAgent, detail },
  });
}
