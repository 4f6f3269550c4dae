import { isEnrolled } from "@/lib/accounts/enrolled";
import { recordTeamEvent } from "@/lib/audit/events";
import { findMandate, isGrace, setMandate, USUAL_GRACE_DAYS } from "@/lib/mandates/mandates";
import type { Context } from "@/lib/platform/context";
import type { Team } from "@/lib/platform/generated/client";
import type { Outcome } from "@/lib/platform/outcome";
import { accepted, refused } from "@/lib/platform/outcome";
import type { Member } from "./roles";
import { asAdmin } from "./roles";

export const LONGEST_TEAM_WAIT_HOURS = 720;

export interface TeamPolicy {
  required: boolean;
  graceDays: number;
  emailRecovery: boolean;
  recoveryWaitHours: number;
}

export type PolicyRefusal = "grace-unusable" | "wait-unusable" | "admin-needs-2fa";

export async function teamPolicy(ctx: Context, { id, emailRecovery, recoveryWaitHours }: Team): Promise<TeamPolicy> {
  const mandate = await findMandate(ctx, id, "2fa");
  return {
    required: mandate !== null,
    graceDays: mandate?.graceDays ?? USUAL_GRACE_DAYS,
    emailRecovery,
    recoveryWaitHours,
  };
}

export async function checkPolicy(
  ctx: Context,
  by: Member,
  { graceDays = 0, recoveryWaitHours = 0 }: Partial<TeamPolicy>,
): Promise<Outcome<PolicyRefusal>> {
  if (!isGrace(graceDays)) return refused("grace-unusable");
  if (!(recoveryWaitHours >= 0 && recoveryWaitHours <= LONGEST_TEAM_WAIT_HOURS)) return refused("wait-unusable");
  return (await isEnrolled(ctx, by.userId)) ? accepted() : refused("admin-needs-2fa");
}

/** Changes what is given and keeps the rest. */
export async function setTeamPolicy(
  ctx: Context,
  by: Member,
  change: Partial<TeamPolicy>,
): Promise<Outcome<PolicyRefusal | "role-too-low", { policy: TeamPolicy }>> {
  const checked = await checkPolicy(ctx, by, change);
  if (!checked.ok) return checked;

  return asAdmin(ctx, by, async (tx, admin) => {
    const { required, graceDays, ...rules } = { ...(await teamPolicy(tx, admin.team)), ...change };
    await setMandate(tx, admin.teamId, "2fa", required ? graceDays : null);
    const team = await tx.db.team.update({ where: { id: admin.teamId }, data: rules });
    await recordTeamEvent(tx, team, null, "team.policy-changed", change);
    return accepted({ policy: await teamPolicy(tx, team) });
  });
}
