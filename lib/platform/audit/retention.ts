import { before, DAY } from "../clock";
import type { Context } from "../context";

const BATCH = 10_000;

/** In batches, so that a shortened retention does not become one endless statement. */
export async function applyRetention(ctx: Context): Promise<void> {
  const cutoff = (days: number): { at: { lt: Date } } => ({ at: { lt: before(ctx.clock(), days * DAY) } });
  const { ATTEMPT_RETENTION_DAYS, AUDIT_RETENTION_DAYS } = ctx.config;
  while ((await ctx.db.attempt.deleteMany({ where: cutoff(ATTEMPT_RETENTION_DAYS), limit: BATCH })).count === BATCH);
  while ((await ctx.db.auditEvent.deleteMany({ where: cutoff(AUDIT_RETENTION_DAYS), limit: BATCH })).count === BATCH);
}
