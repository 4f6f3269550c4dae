import { ENABLED, isEnabledSql } from "@/lib/accounts/disabled";
import { asSession } from "@/lib/accounts/lock";
import type { Session } from "@/lib/accounts/sessions/sessions";
import { recordTeamEvent } from "@/lib/platform/audit/events";
import { after, DAY } from "@/lib/platform/clock";
import type { Context } from "@/lib/platform/context";
import { type Page, pageAt } from "@/lib/platform/database/paging";
import type { Invitation, Mandate, Team } from "@/lib/platform/generated/client";
import { takeAllowance } from "@/lib/platform/limits/allowance";
import { queueMail } from "@/lib/platform/mail/queue";
import { type Outcome, accepted, refused } from "@/lib/platform/outcome";
import { LONGEST_FIELD } from "@/lib/platform/text/typed";
import { remindSoon } from "@/lib/policy/mandates/mandates";
import { type Sql, empty, sqltag } from "@prisma/client/runtime/client";
import { type ListRefusal, parseAddressList } from "./address-list";
import { invitationMail } from "./mails";
import { addMember } from "./members";
import { type Member, asAdmin, atLeast, isRole, lockTeam } from "./roles";

const INVITATION_DAYS = 7;
export const MOST_INVITATIONS_AT_ONCE = 200;

type InviteRefusal = ListRefusal | "too-many-addresses" | "too-many-invitations" | "role-too-low";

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
    const earlier = await tx.db.$queryRaw<Invitation[]>`
      SELECT i.role FROM ${openSql(tx)} AND i."teamId" = ${teamId} AND i.email = ANY(${invited})`;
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
    // The inviter is not told which accounts are disabled. Their owners are just not asked to sign in.
    const disabled = await tx.db.user.findMany({ where: { email: { in: invited }, NOT: ENABLED } });
    for (const email of invited) {
      await recordTeamEvent(tx, team, { email }, "member.invited", { role });
      const mayMail = await takeAllowance(tx, { name: `invited:${user.id}:${email}`, limit: 5, windowMs: DAY });
      if (mayMail.ok && !disabled.some((account) => account.email === email))
        await queueMail(tx, email, invitationMail(tx.config, team, { ...terms, email }), "bulk");
    }
    return accepted({ invited, members });
  });
}

/** The invitations `i` that are in date, and whose admin could still issue them. Any other is void: it admits and blocks nothing. */
function openSql(ctx: Context): Sql {
  return sqltag`"Invitation" i JOIN "Membership" m USING ("adminTerm") JOIN "User" u ON u.id = m."userId"
    WHERE i."expiresAt" > ${ctx.clock()} AND ${isEnabledSql("u")} AND (m.role = 'owner' OR i.role <> 'owner')`;
}

/** Newest first. */
export function openInvitations(
  ctx: Context,
  where: { teamId: string } | { email: string; id?: string },
  cursor?: string,
): Promise<Page<Invitation & { team: Team & { mandates: Mandate[] } }>> {
  const whose = "teamId" in where ? sqltag`i."teamId" = ${where.teamId}` : sqltag`i.email = ${where.email}`;
  const which = "id" in where ? sqltag`AND i.id = ${where.id}` : empty;
  return pageAt(cursor, async ({ skip, take }) => {
    const rows = await ctx.db.$queryRaw<{ id: string }[]>`
      SELECT i.id FROM ${openSql(ctx)} AND ${whose} ${which}
      ORDER BY i."expiresAt" DESC, i.email, i.id OFFSET ${skip} LIMIT ${take}`;
    if (rows.length === 0) return [];
    return ctx.db.invitation.findMany({
      where: { id: { in: rows.map(({ id }) => id) } },
      include: { team: { include: { mandates: true } } },
      orderBy: [{ expiresAt: "desc" }, { email: "asc" }, { id: "asc" }],
    });
  });
}

export function acceptInvitation(
  ctx: Context,
  session: Session,
  id: string,
): Promise<Outcome<"invitation-gone" | "session-ended", { team: Team }>> {
  return asSession(ctx, session, async (tx, user) => {
    const where = { id, email: user.email };
    await lockTeam(tx, (await tx.db.invitation.findFirst({ where }))?.teamId ?? "");
    const [invitation] = (await openInvitations(tx, where)).items;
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
