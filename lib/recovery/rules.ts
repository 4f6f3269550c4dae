import { before, DAY, HOUR } from "@/lib/platform/clock";
import type { Context } from "@/lib/platform/context";
import type { User } from "@/lib/platform/generated/client";
import { sitePolicy } from "@/lib/site/policy";
import { membershipsOf } from "@/lib/teams/roles";

export interface RecoveryRules {
  byEmail: boolean;
  byReview: boolean;
  waitMs: number;
  /** The wait for an operator's reset, which no team can lengthen or close: it is the way out of a hostile team. */
  lastResortWaitMs: number;
  /** The ids of the user's teams that have turned recovery by mail off. */
  closedBy: string[];
}

/** Which ways back are open to an account, and how long its wait is. The longest wait that applies wins. */
export async function recoveryRules(ctx: Context, user: User): Promise<RecoveryRules> {
  const { RECOVERY_WAIT_HOURS, RECOVERY_WAIT_HIGH_VALUE_HOURS, RECOVERY_WAIT_AFTER_CHANGE_HOURS } = ctx.config;
  const weekAgo = before(ctx.clock(), 7 * DAY);
  // Someone who holds only the mailbox has to reset the password first, so that is when the owner needs most time.
  const changedLately = [user.passwordResetAt, user.emailChangedAt].some((time) => time && time > weekAgo);
  const memberships = await membershipsOf(ctx, user.id);
  const teams = memberships.map(({ team }) => team);
  const hours = Math.max(
    RECOVERY_WAIT_HOURS,
    user.highValue || memberships.some(({ adminTerm }) => adminTerm) ? RECOVERY_WAIT_HIGH_VALUE_HOURS : 0,
    changedLately ? RECOVERY_WAIT_AFTER_CHANGE_HOURS : 0,
  );
  const closedBy = teams.filter((team) => !team.emailRecovery).map((team) => team.id);
  // An operator's account opens every other, so only the command line recovers it.
  const open = !user.operator && closedBy.length === 0;
  return {
    byEmail: open,
    byReview: open && (await sitePolicy(ctx)).identityReview,
    waitMs: Math.max(hours, ...teams.map((team) => team.recoveryWaitHours)) * HOUR,
    lastResortWaitMs: hours * HOUR,
    closedBy,
  };
}
