import { isEnrolled } from "@/lib/factors/enrolled";
import { passkeysOf } from "@/lib/factors/passkeys/registration";
import { recordTeamEvent } from "@/lib/platform/audit/events";
import type { Context, Transaction } from "@/lib/platform/context";
import { checkRecoveriesSoon } from "@/lib/platform/database/jobs";
import type { Team } from "@/lib/platform/generated/client";
import { secondFactorOf } from "@/lib/platform/methods";
import { type Outcome, accepted, refused } from "@/lib/platform/outcome";
import { findMandate, isGrace, setMandate, USUAL_GRACE_DAYS } from "@/lib/policy/mandates/mandates";
import { endTrust } from "@/lib/policy/trusted-browsers";
import { isLastOwner } from "./members";
import { type Member, asAdmin } from "./roles";

export const LONGEST_TEAM_WAIT_HOURS = 720;

export interface TeamPolicy {
  required: boolean;
  graceDays: number;
  passkeysRequired: boolean;
  passkeyGraceDays: number;
  trustedBrowsers: boolean;
  emailRecovery: boolean;
  recoveryWaitHours: number;
}

export type PolicyRefusal = "grace-unusable" | "wait-unusable" | "admin-needs-2fa" | "admin-needs-passkey";

export async function teamPolicy(
  ctx: Context,
  { id, trustedBrowsers, emailRecovery, recoveryWaitHours }: Team,
): Promise<TeamPolicy> {
  const [anyFactor, passkeys] = [await findMandate(ctx, id, "2fa"), await findMandate(ctx, id, "passkey")];
  return {
    required: anyFactor !== null,
    graceDays: anyFactor?.graceDays ?? USUAL_GRACE_DAYS,
    passkeysRequired: passkeys !== null,
    passkeyGraceDays: passkeys?.graceDays ?? USUAL_GRACE_DAYS,
    trustedBrowsers,
    emailRecovery,
    recoveryWaitHours,
  };
}

function checkRanges({
  graceDays = 0,
  passkeyGraceDays = 0,
  recoveryWaitHours = 0,
}: Partial<TeamPolicy>): Outcome<PolicyRefusal> {
  if (!isGrace(graceDays) || !isGrace(passkeyGraceDays)) return refused("grace-unusable");
  return recoveryWaitHours >= 0 && recoveryWaitHours <= LONGEST_TEAM_WAIT_HOURS ? accepted() : refused("wait-unusable");
}

export async function checkPolicy(
  ctx: Context,
  { userId }: Member,
  change: Partial<TeamPolicy>,
): Promise<Outcome<PolicyRefusal>> {
  const inRange = checkRanges(change);
  if (!inRange.ok) return inRange;
  if (change.passkeysRequired && (await passkeysOf(ctx, userId)).length === 0) return refused("admin-needs-passkey");
  // A key does not gain from a factor that its admin enrols later.
  const proved = ctx.actor?.kind !== "key" || secondFactorOf(ctx.actor);
  return proved && (await isEnrolled(ctx, userId)) ? accepted() : refused("admin-needs-2fa");
}

/** Changes what is given and keeps the rest. */
export async function setTeamPolicy(
  ctx: Context,
  by: Member,
  change: Partial<TeamPolicy>,
): Promise<Outcome<PolicyRefusal | "role-too-low", { policy: TeamPolicy }>> {
  const checked = await checkPolicy(ctx, by, change);
  if (!checked.ok) return checked;

  return asAdmin(ctx, by, (tx, { team }) => saveTeamPolicy(tx, team, change));
}

/** The caller holds the team's lock, and has the right. */
export async function saveTeamPolicy(
  tx: Transaction,
  old: Team,
  change: Partial<TeamPolicy>,
): Promise<Outcome<PolicyRefusal, { policy: TeamPolicy }>> {
  const inRange = checkRanges(change);
  if (!inRange.ok) return inRange;
  const teamId = old.id;
  const { required, graceDays, passkeysRequired, passkeyGraceDays, ...rules } = {
    ...(await teamPolicy(tx, old)),
    ...change,
  };
  await setMandate(tx, teamId, "2fa", required ? graceDays : null);
  await setMandate(tx, teamId, "passkey", passkeysRequired ? passkeyGraceDays : null);
  const team = await tx.db.team.update({ where: { id: teamId }, data: rules });
  if (!team.trustedBrowsers) await endTrust(tx, { user: { memberships: { some: { teamId } } } });
  if (team.emailRecovery !== old.emailRecovery) await checkRecoveriesSoon(tx);
  await recordTeamEvent(tx, team, null, "team.policy-changed", change);
  return accepted({ policy: await teamPolicy(tx, team) });
}

/** The way out for a team's only owner, who can't leave it. Anyone can be made that without being asked. */
export function liftOwnMandates(ctx: Context, by: Member): Promise<Outcome<"role-too-low">> {
  return asAdmin(ctx, by, async (tx, owner) => {
    if (!(await isLastOwner(tx, owner))) return refused("role-too-low");
    await tx.db.mandate.deleteMany({ where: { teamId: owner.teamId } });
    await recordTeamEvent(tx, owner.team, null, "team.policy-changed", { required: false, passkeysRequired: false });
    return accepted();
  });
}
