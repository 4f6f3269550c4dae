import { asSession } from "@/lib/accounts/lock";
import type { Session } from "@/lib/accounts/sessions/sessions";
import { recordTeamEvent, type Subject } from "@/lib/platform/audit/events";
import type { Context, Transaction } from "@/lib/platform/context";
import type { Invitation, Team } from "@/lib/platform/generated/client";
import { accepted, type Outcome, refused } from "@/lib/platform/outcome";
import { remindSoon } from "@/lib/policy/mandates/mandates";
import { addMember } from "@/lib/teams/members";
import { isRole, lockTeam } from "@/lib/teams/roles";
import { type OpenInvitation, openInvitations } from "./open";

export function acceptInvitation(
  ctx: Context,
  session: Session,
  id: string,
): Promise<Outcome<"invitation-gone" | "session-ended", { team: Team }>> {
  return asSession(ctx, session, async (tx, user) => {
    const invitation = await lockInvitation(tx, { id, email: user.email });
    if (!invitation?.team || !(await spendInvitation(tx, invitation, user))) return refused("invitation-gone");
    return accepted({ team: invitation.team });
  });
}

export async function declineInvitation(ctx: Context, { user }: Session, id: string): Promise<void> {
  await ctx.db.invitation.deleteMany({ where: { id, email: user.email } });
}

/** The invitation as it stands once nothing else can change it or its team, if it is still open. */
export async function lockInvitation(
  tx: Transaction,
  { id, email }: Pick<Invitation, "id" | "email">,
): Promise<OpenInvitation | undefined> {
  await lockTeam(tx, (await tx.db.invitation.findFirst({ where: { id, email } }))?.teamId ?? "");
  await tx.db.$executeRaw`SELECT 1 FROM "Invitation" WHERE id = ${id} AND email = ${email} FOR UPDATE`;
  return (await openInvitations(tx, { id, email })).items[0];
}

/** True for exactly one caller. Its links go with it. */
export async function spendInvitation(
  tx: Transaction,
  { id, team, role }: OpenInvitation,
  user: Subject,
): Promise<boolean> {
  if (!isRole(role) || (await tx.db.invitation.deleteMany({ where: { id } })).count === 0) return false;
  if (!team) return true;
  await addMember(tx, team, user, role);
  await recordTeamEvent(tx, team, user, "member.joined", { role });
  await remindSoon(tx);
  return true;
}
