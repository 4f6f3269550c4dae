import { sweepDisplacedAddresses } from "@/lib/accounts/displaced";
import { sweepKnownBrowsers } from "@/lib/accounts/known-browsers";
import { applyRetention } from "@/lib/audit/retention";
import { sweepLinks } from "@/lib/links/links";
import { retryWaitingMail, sweepRejectedMail } from "@/lib/mail/queue";
import { sendDueReminders } from "@/lib/mandates/reminders";
import { sweepChallenges } from "@/lib/passkeys/challenges";
import { sweepAllowances } from "@/lib/platform/allowance";
import type { Context } from "@/lib/platform/context";
import { sweepOverrides } from "@/lib/recovery/overrides";
import { sweepReviews } from "@/lib/recovery/reviews";
import { advanceRecoveries } from "@/lib/recovery/wait";
import { recordRollouts } from "@/lib/rollout/history";
import { sweepApiKeys } from "@/lib/service-accounts/keys";
import { sweepDrafts } from "@/lib/sessions/drafts";
import { sweepSessions } from "@/lib/sessions/sessions";
import { sweepSsoRecords } from "@/lib/sso/records";
import { sweepInvitations } from "@/lib/teams/invitations";
import { sweepPendingKeys } from "@/lib/totp/pending-keys";
import { sweepTrust } from "@/lib/trust/trusted-browsers";

const RECOVERY_CHORES = [advanceRecoveries, sweepReviews];

export function checkRecoveries(ctx: Context): Promise<void> {
  return runEach(ctx, RECOVERY_CHORES);
}

/** No expiry depends on this: each is checked where the row is used. */
export function sweep(ctx: Context): Promise<void> {
  return runEach(ctx, [
    ...RECOVERY_CHORES,
    retryWaitingMail,
    sweepPendingKeys,
    sweepSessions,
    sweepLinks,
    sweepChallenges,
    sweepSsoRecords,
    sweepAllowances,
    sendDueReminders,
  ]);
}

export function hourly(ctx: Context): Promise<void> {
  return runEach(ctx, [
    recordRollouts,
    sweepKnownBrowsers,
    sweepDisplacedAddresses,
    sweepDrafts,
    sweepTrust,
    sweepInvitations,
    sweepOverrides,
    sweepApiKeys,
    sweepRejectedMail,
    applyRetention,
  ]);
}

async function runEach(ctx: Context, chores: ((ctx: Context) => Promise<void>)[]): Promise<void> {
  for (const chore of chores) await chore(ctx).catch((err: unknown) => ctx.log.error({ err }, `${chore.name} failed`));
}
