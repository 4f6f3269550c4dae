import { asSession } from "@/lib/accounts/lock";
import { recordTeamEvent } from "@/lib/audit/events";
import { queueMail } from "@/lib/mail/queue";
import { remindSoon } from "@/lib/mandates/mandates";
import { takeAllowance } from "@/lib/platform/allowance";
import { after, DAY } from "@/lib/platform/clock";
import type { Context } from "@/lib/platform/context";
import type { Invitation, Mandate, Team } from "@/lib/platform/generated/client";
import type { Outcome } from "@/lib/platform/outcome";
import { accepted, refused } from "@/lib/platform/outcome";
import { LONGEST_FIELD } from "@/lib/platform/text";
import type { Session } from "@/lib/sessions/sessions";
import { parseAddressList } from "./address-list";
import { invitationMail } from "./mails";
import { addMember } from "./members";
import type { Member } from "./roles";
import { asAdmin, atLeast, isRole, lockTeam } from "./roles";

const INVITATION_DAYS = 7;
export const MOST_INVITATIONS_AT_ONCE = 200;

type InviteRefusal =
  "address-unreadable" | "no-addresses" | "too-many-addresses" | "too-many-invitations" | "role-too-low";

/** Invites all or none. An address that is invited already gets a new invitation; members are skipped. */
export async function invite(
  ctx: Context,
  by: Member,
  pasted: string,
  role: string,
): Promise<Outcome<InviteRefusal, { invited: string[]; members: string[] }>> {
  if (pasted.length >= LONGEST_FIELD) return refused("too-many-addresses");
  const list = parseAddressList(pasted);
  if (!list.ok) return list;
  if (list.emails.length > MOST_INVITATIONS_AT_ONCE) return refused("too-many-addresses");

  return asAdmin(ctx, by, async (tx, { team, teamId, user, adminTerm, role: own }) => {
    if (!atLeast(own, role)) return refused("role-too-low");
    const present = await tx.db.user.findMany({
      where: { email: { in: list.emails }, memberships: { some: { teamId } } },
    });
    const members = present.map(({ email }) => email);
    const invited = list.emails.filter((email) => !members.includes(email));
    const earlier = await tx.db.invitation.findMany({ where: { teamId, email: { in: invited } } });
    if (earlier.some((invitation) => !atLeast(own, invitation.role))) return refused("role-too-low");
    // Anyone can make a team, so this is all that keeps invitations from being a way to send bulk mail.
    const allowed = await takeAllowance(
      tx,
      { name: `invitations:${user.id}`, limit: 1000, windowMs: DAY },
      invited.length,
    );
    if (!allowed.ok) return refused("too-many-invitations", allowed);

    const terms = {
      teamId,
      role,
      adminTerm,
      invitedBy: user.email,
      expiresAt: after(tx.clock(), INVITATION_DAYS * DAY),
    };
    await tx.db.invitation.deleteMany({ where: { teamId, email: { in: invited } } });
    await tx.db.invitation.createMany({ data: invited.map((email) => ({ ...terms, email })) });
    for (const email of invited) {
      await recordTeamEvent(tx, team, { email }, "member.invited", { role });
      const mayMail = await takeAllowance(tx, { name: `invited:${user.id}:${email}`, limit: 5, windowMs: DAY });
      if (mayMail.ok) await queueMail(tx, email, invitationMail(tx.config, team, { ...terms, email }), "bulk");
    }
    return accepted({ invited, members });
  });
}

/** Without those whose admin has lost the role: they admit to neither the team nor a closed site. */
export async function openInvitations(
  ctx: Context,
  where: { teamId: string } | { email: string; id?: string },
): Promise<(Invitation & { team: Team & { mandates: Mandate[] } })[]> {
  const unexpired = await ctx.db.invitation.findMany({
    where: { ...where, expiresAt: { gt: ctx.clock() } },
    include: { team: { include: { mandates: true } } },
    orderBy: [{ expiresAt: "desc" }, { email: "asc" }],
    take: MOST_INVITATIONS_AT_ONCE,
  });
  if (unexpired.length === 0) return [];
  const terms = unexpired.map(({ adminTerm }) => adminTerm);
  const admins = await ctx.db.membership.findMany({ where: { adminTerm: { in: terms }, user: { disabledAt: null } } });
  return unexpired.filter(({ adminTerm, role }) =>
    admins.some((admin) => admin.adminTerm === adminTerm && atLeast(admin.role, role)),
  );
}

export function acceptInvitation(
  ctx: Context,
  session: Session,
  id: string,
): Promise<Outcome<"invitation-gone" | "session-ended", { team: Team }>> {
  return asSession(ctx, session, async (tx, user) => {
    const where = { id, email: user.email };
    await lockTeam(tx, (await tx.db.invitation.findFirst({ where }))?.teamId ?? "");
    const [invitation] = await openInvitations(tx, where);
    if (!invitation || !isRole(invitation.role) || (await tx.db.invitation.deleteMany({ where })).count === 0)
      return refused("invitation-gone");
    const { team, role } = invitation;

    await addMember(tx, team, user, role);
    await recordTeamEvent(tx, team, user, "member.joined", { role });
    await remindSoon(tx);
    return accepted({ team });
  });
}

export async function declineInvitation(ctx: Context, { user }: Session, id: string): Promise<void> {
  await ctx.db.invitation.deleteMany({ where: { id, email: user.email } });
}

export function withdrawInvitation(
  ctx: Context,
  by: Member,
  id: string,
): Promise<Outcome<"invitation-gone" | "role-too-low">> {
  return asAdmin(ctx, by, async (tx, { team, teamId, role }) => {
    const invitation = await tx.db.invitation.findFirst({ where: { id, teamId } });
    if (!invitation) return refused("invitation-gone");
    if (!atLeast(role, invitation.role)) return refused("role-too-low");
    await tx.db.invitation.deleteMany({ where: { id } });
    await recordTeamEvent(tx, team, { email: invitation.email }, "member.invitation-withdrawn");
    return accepted();
  });
}

export async function sweepInvitations(ctx: Context): Promise<void> {
  await ctx.db.invitation.deleteMany({ where: { expiresAt: { lte: ctx.clock() } } });
}
