import { sweepKnownBrowsers } from "@/lib/accounts/known-browsers";
import { sweepLinks } from "@/lib/links/links";
import { retryWaitingMail } from "@/lib/mail/queue";
import { sweepAllowances } from "@/lib/platform/allowance";
import type { Context } from "@/lib/platform/context";
import { sweepReviews } from "@/lib/recovery/reviews";
import { advanceRecoveries } from "@/lib/recovery/wait";
import { sweepSessions } from "@/lib/sessions/sessions";
import { sweepPendingKeys } from "@/lib/totp/pending-keys";

const chores = [
  advanceRecoveries,
  sweepReviews,
  retryWaitingMail,
  sweepPendingKeys,
  sweepSessions,
  sweepLinks,
  sweepAllowances,
  sweepKnownBrowsers,
];

/** Runs at each start and every minute. No expiry depends on it: each is checked where the row is used. */
export async function sweep(ctx: Context): Promise<void> {
  for (const chore of chores) await chore(ctx).catch((err: unknown) => ctx.log.error({ err }, `${chore.name} failed`));
}
