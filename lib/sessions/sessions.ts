import { recordEvent, type Subject } from "@/lib/audit/events";
import { after, before, HOUR, MINUTE } from "@/lib/platform/clock";
import { transaction, type Context, type Transaction } from "@/lib/platform/context";
import { hashToken, newToken } from "@/lib/platform/tokens";

export type Stage = "pending-2fa" | "full";
export type FactorKind = "totp" | "backup-code";

export interface Session {
  id: string;
  user: Subject;
  /** The second factor that this session proved last, if any. */
  factor: FactorKind | null;
  provedAt: Date;
}

/** What goes into the JWT. */
export interface Ticket {
  token: string;
  stage: Stage;
}

export async function startSession(
  tx: Transaction,
  user: Subject,
  stage: Stage,
  factor: FactorKind | null,
): Promise<Ticket> {
  const { PENDING_SIGN_IN_MINUTES, SESSION_MAX_HOURS } = tx.config;
  const token = newToken();
  const now = tx.clock();
  await tx.db.session.createMany({
    data: {
      tokenHash: hashToken(token),
      userId: user.id,
      stage,
      factor,
      address: tx.client.address,
      userAgent: tx.client.userAgent,
      provedAt: now,
      createdAt: now,
      lastSeenAt: now,
      expiresAt: after(now, stage === "full" ? SESSION_MAX_HOURS * HOUR : PENDING_SIGN_IN_MINUTES * MINUTE),
    },
  });
  if (stage === "full") await recordEvent(tx, user, "session.started", { factor });
  return { token, stage };
}

export function idleCutoff(ctx: Context): Date {
  return before(ctx.clock(), ctx.config.SESSION_IDLE_MINUTES * MINUTE);
}

/** The condition that a session row has not run out. */
export function stillLive(ctx: Context): { expiresAt: { gt: Date }; lastSeenAt: { gt: Date } } {
  return { expiresAt: { gt: ctx.clock() }, lastSeenAt: { gt: idleCutoff(ctx) } };
}

export async function isLive(ctx: Context, { id }: Session): Promise<boolean> {
  return (await ctx.db.session.count({ where: { id, ...stillLive(ctx) } })) === 1;
}

export async function endSession(ctx: Context, { id }: Session): Promise<void> {
  await ctx.db.session.deleteMany({ where: { id } });
}

/** Pending ones too: a thief may be waiting at the challenge. */
export async function endOtherSessions(tx: Transaction, { id, user }: Session): Promise<void> {
  await tx.db.session.deleteMany({ where: { userId: user.id, id: { not: id } } });
}

export async function signOutSession(ctx: Context, token: string): Promise<void> {
  await transaction(ctx, async (tx) => {
    const [ended] = await tx.db.$queryRaw<(Subject & { stage: Stage })[]>`
      DELETE FROM "Session" s USING "User" u WHERE s."tokenHash" = ${hashToken(token)} AND u.id = s."userId"
      RETURNING u.id, u.email, s.stage`;
    if (ended?.stage === "full") await recordEvent(tx, ended, "session.ended");
  });
}

export async function sweepSessions(ctx: Context): Promise<void> {
  await ctx.db.session.deleteMany({ where: { NOT: stillLive(ctx) } });
}
