import { asSession } from "@/lib/accounts/lock";
import { recordAttempt } from "@/lib/audit/attempts";
import type { Context, Transaction } from "@/lib/platform/context";
import { accepted, type Outcome } from "@/lib/platform/outcome";
import { cancelRecovery } from "@/lib/recovery/cancel";
import type { FactorKind, Session, Ticket } from "@/lib/sessions/sessions";
import { restoreAttempts } from "./budget";
import { backupCode, type BackupCodeRefusal } from "./factors/backup-code";
import type { Factor } from "./factors/factor";
import { totp, type TotpRefusal } from "./factors/totp";

export type FactorRefusal = TotpRefusal | BackupCodeRefusal | "session-ended";

const factors: Record<FactorKind, Factor<FactorRefusal>> = { totp, "backup-code": backupCode };

export interface Answer {
  kind: FactorKind;
  value: string;
}

export function isFactorKind(kind: string): kind is FactorKind {
  return Object.hasOwn(factors, kind);
}

/** The one path by which any factor is proved. What `admit` does commits together with the spending of the code. */
export async function proveFactor(
  ctx: Context,
  session: Session,
  { kind, value }: Answer,
  admit: (tx: Transaction) => Promise<Ticket>,
): Promise<Outcome<FactorRefusal, Ticket>> {
  const prepared = await factors[kind](ctx, session, value);
  if (!prepared.ok) return prepared;

  return asSession(ctx, session, async (tx) => {
    const outcome = await prepared.spend(tx);
    await recordAttempt(tx, session.user.id, kind, outcome);
    if (!outcome.ok) return outcome;
    await restoreAttempts(tx, session.user.id);
    await cancelRecovery(tx, session.user, "factor-proved");
    return accepted(await admit(tx));
  });
}
