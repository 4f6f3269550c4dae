import { before, DAY, HOUR } from "@/lib/platform/clock";
import type { Context } from "@/lib/platform/context";
import type { User } from "@/lib/platform/generated/client";
import { sitePolicy } from "@/lib/site/policy";

export interface RecoveryRules {
  byEmail: boolean;
  byReview: boolean;
  waitMs: number;
}

/** Which ways back are open to an account, and how long its wait is. The longest wait that applies wins. */
export async function recoveryRules(ctx: Context, user: User): Promise<RecoveryRules> {
  const { RECOVERY_WAIT_HOURS, RECOVERY_WAIT_HIGH_VALUE_HOURS, RECOVERY_WAIT_AFTER_CHANGE_HOURS } = ctx.config;
  const weekAgo = before(ctx.clock(), 7 * DAY);
  // Someone who holds only the mailbox has to reset the password first, so that is when the owner needs most time.
  const changedLately = [user.passwordResetAt, user.emailChangedAt].some((time) => time && time > weekAgo);
  const hours = Math.max(
    RECOVERY_WAIT_HOURS,
    user.highValue ? RECOVERY_WAIT_HIGH_VALUE_HOURS : 0,
    changedLately ? RECOVERY_WAIT_AFTER_CHANGE_HOURS : 0,
  );
  // An operator's account opens every other, so only the command line recovers it.
  const open = !user.operator;
  return { byEmail: open, byReview: open && (await sitePolicy(ctx)).identityReview, waitMs: hours * HOUR };
}
