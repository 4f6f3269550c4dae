import type { Session } from "@/lib/accounts/sessions/sessions";
import { after, MINUTE } from "@/lib/platform/clock";
import type { Context, Transaction } from "@/lib/platform/context";
import { accepted, refused, type Outcome } from "@/lib/platform/outcome";
import { newSecret, STANDARD, type TotpKey } from "./codes";
import { diagnose, NO_DRIFT, stepInWindow, type Misfit } from "./judge";

/** The session's waiting key, made if there is none. A reload must keep the key that was scanned. */
export async function pendingSecret(
  tx: Transaction,
  session: Session,
): Promise<{ secret: Uint8Array; fresh: boolean }> {
  const now = tx.clock();
  const kept = await tx.db.pendingKey.findUnique({ where: { sessionId: session.id, expiresAt: { gt: now } } });
  if (kept) return { secret: tx.keyring.open(kept.sealedKey, pendingKeyOwner(session)), fresh: false };

  const secret = newSecret();
  const sealedKey = tx.keyring.seal(secret, pendingKeyOwner(session));
  const key = { sealedKey, expiresAt: after(now, tx.config.PENDING_KEY_MINUTES * MINUTE), ...NO_DRIFT };
  await tx.db.pendingKey.upsert({
    where: { sessionId: session.id },
    create: { sessionId: session.id, ...key },
    update: key,
  });
  return { secret, fresh: true };
}

/** Hands over the waiting key, once, to a code that it gives now. A wrong code leaves it waiting. */
export async function claimPendingKey(
  tx: Transaction,
  session: Session,
  code: string,
): Promise<Outcome<Misfit | "key-expired", { key: TotpKey; step: number }>> {
  const now = tx.clock();
  const where = { sessionId: session.id, expiresAt: { gt: now } };
  const pending = await tx.db.pendingKey.findUnique({ where });
  if (!pending) return refused("key-expired");

  const key = { ...STANDARD, secret: tx.keyring.open(pending.sealedKey, pendingKeyOwner(session)) };
  const step = stepInWindow(key, code, now);
  if (step === undefined) {
    const { refusal, drift } = diagnose(key, code, now, pending);
    if (drift) await tx.db.pendingKey.updateMany({ where, data: drift });
    return refusal;
  }
  const { count } = await tx.db.pendingKey.deleteMany({ where: { ...where, sealedKey: pending.sealedKey } });
  return count === 1 ? accepted({ key, step }) : refused("key-expired");
}

export async function discardPendingKey(ctx: Context, session: Session): Promise<void> {
  await ctx.db.pendingKey.deleteMany({ where: { sessionId: session.id } });
}

export async function sweepPendingKeys(ctx: Context): Promise<void> {
  await ctx.db.pendingKey.deleteMany({ where: { expiresAt: { lte: ctx.clock() } } });
}

export function pendingKeyOwner(session: { id: string; user: { id: string } }): string {
  return `pending-key:${session.user.id}:${session.id}`;
}
