import { sweepDisplacedAddresses } from "@/lib/accounts/address/displaced";
import { sweepKnownBrowsers } from "@/lib/accounts/known-browsers";
import { sweepLinks } from "@/lib/accounts/links";
import { sweepPeppers } from "@/lib/accounts/passwords/peppers";
import { sweepDrafts } from "@/lib/accounts/sessions/drafts";
import { sweepSessions } from "@/lib/accounts/sessions/sessions";
import { endLapsedAccess } from "@/lib/apps/lasting-access";
import { sweepPersonalTokens } from "@/lib/apps/personal-tokens";
import { sweepSsoRecords } from "@/lib/apps/records";
import { sweepAppRefusals } from "@/lib/apps/refusals";
import { sweepChallenges } from "@/lib/factors/passkeys/challenges";
import { sweepPendingKeys } from "@/lib/factors/totp/pending-keys";
import { sweepHelpRequests } from "@/lib/operator/organisation/help-desk";
import { sendDueInvitations } from "@/lib/operator/organisation/joiners";
import { closeEndedAccounts, closeEndedMemberships, warnOfEnds } from "@/lib/operator/organisation/periods";
import { applyRetention } from "@/lib/platform/audit/retention";
import { recordSignInDays } from "@/lib/platform/audit/sign-in-days";
import type { Context } from "@/lib/platform/context";
import { sweepQuotas } from "@/lib/platform/limits/quota";
import { sendMailSoon, sweepRejectedMail } from "@/lib/platform/mail/queue";
import { sendDueReminders } from "@/lib/policy/mandates/reminders";
import { sweepTrust } from "@/lib/policy/trusted-browsers";
import { warnOfSamlExpiry } from "@/lib/protocols/saml/keys";
import { sweepOverrides } from "@/lib/recovery/overrides/open";
import { sweepReviews } from "@/lib/recovery/reviews/reviews";
import { advanceRecoveries } from "@/lib/recovery/wait";
import { syncDirectoryIfDue } from "@/lib/sources/ldap/schedule";
import { noteInterruptedRuns } from "@/lib/sources/record";
import { sweepUploads } from "@/lib/sources/sheet/uploads";
import { sweepInvitations } from "@/lib/teams/invitations/open";
import { recordRollouts } from "@/lib/teams/rollout/history";
import { sweepApiKeys } from "@/lib/teams/service-accounts/keys";
import { sweepDeliveries } from "@/lib/webhooks/deliveries";
import { sweepInstances } from "./keys/instances";

const RECOVERY_CHORES = [advanceRecoveries, sweepReviews];

export function checkRecoveries(ctx: Context): Promise<void> {
  return runEach(ctx, RECOVERY_CHORES);
}

/** No expiry depends on this: each is checked where the row is used. */
export function sweep(ctx: Context): Promise<void> {
  return runEach(ctx, [
    ...RECOVERY_CHORES,
    closeEndedAccounts,
    closeEndedMemberships,
    warnOfEnds,
    sendDueInvitations,
    noteInterruptedRuns,
    sweepUploads,
    syncDirectoryIfDue,
    sendMailSoon,
    sweepPendingKeys,
    sweepSessions,
    endLapsedAccess,
    sweepLinks,
    sweepChallenges,
    sweepSsoRecords,
    sweepQuotas,
    sendDueReminders,
  ]);
}

export function hourly(ctx: Context): Promise<void> {
  return runEach(ctx, [
    recordRollouts,
    recordSignInDays,
    sweepKnownBrowsers,
    sweepDisplacedAddresses,
    sweepDrafts,
    sweepPeppers,
    sweepTrust,
    sweepInvitations,
    sweepOverrides,
    sweepHelpRequests,
    sweepApiKeys,
    sweepPersonalTokens,
    warnOfSamlExpiry,
    sweepAppRefusals,
    sweepRejectedMail,
    sweepDeliveries,
    sweepInstances,
    applyRetention,
  ]);
}

async function runEach(ctx: Context, chores: ((ctx: Context) => Promise<void>)[]): Promise<void> {
  for (const chore of chores) await chore(ctx).catch((err: unknown) => ctx.log.error({ err }, `${chore.name} failed`));
}
