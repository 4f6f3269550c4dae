import { ENABLED } from "@/lib/accounts/disabled";
import { type EventDetail, type Subject, recordTeamEvent } from "@/lib/platform/audit/events";
import { type Context, type Transaction, transaction } from "@/lib/platform/context";
import { checkAppAccessSoon, checkRecoveriesSoon } from "@/lib/platform/database/jobs";
import type { Membership, Team, User } from "@/lib/platform/generated/client";
import { queueMail } from "@/lib/platform/mail/queue";
import { type Outcome, accepted, refused } from "@/lib/platform/outcome";
import { randomUUID } from "node:crypto";
import { issuedBy, tellOfStopping } from "./issued";
import { removedMail, roleChangedMail } from "./mails";
import {
  type Admin,
  type Member,
  type Role,
  asAdmin,
  atLeast,
  findMember,
  isRole,
  lockTeam,
  membershipsOf,
} from "./roles";

type ChangeRefusal = "role-too-low" | "no-such-member" | "last-owner";

export async function addMember(
  tx: Transaction,
  { id: teamId }: Team,
  { id: userId }: Subject,
  role: Role,
): Promise<void> {
  const former = await tx.db.formerMembership.findUnique({ where: { userId_teamId: { userId, teamId } } });
  await tx.db.formerMembership.deleteMany({ where: { userId, teamId } });
  const now = tx.clock();
  await tx.db.membership.createMany({
    data: { teamId, userId, role, adminTerm: termFor(role), joinedAt: now, graceFrom: former?.graceFrom ?? now },
    skipDuplicates: true,
  });
}

export function termFor(role: Role, present: string | null = null): string | null {
  return role === "member" ? null : (present ?? randomUUID());
}

export function setRole(ctx: Context, by: Member, userId: string, role: string): Promise<Outcome<ChangeRefusal>> {
  return onMember(ctx, by, userId, async (tx, member, admin) => {
    if (!isRole(role) || !atLeast(admin.role, role)) return refused("role-too-low");
    if (role === member.role) return accepted();
    if (await isLastOwner(tx, member)) return refused("last-owner", { item: member.team.name });
    await changeRole(tx, member, role, { tell: userId !== admin.userId });
    return accepted();
  });
}

/** The caller holds the team's lock. */
export async function changeRole(tx: Transaction, member: Member, role: Role, { tell = true } = {}): Promise<void> {
  if (role === "member") await tellOfLapse(tx, member);
  await giveRole(tx, member, role);
  await recordTeamEvent(tx, member.team, member.user, "member.role-changed", { from: member.role, to: role });
  if (tell) await queueMail(tx, member.user.email, roleChangedMail(member, role));
}

export async function giveRole(tx: Transaction, { teamId, userId, adminTerm }: Member, role: Role): Promise<void> {
  await tx.db.membership.updateMany({ where: { teamId, userId }, data: { role, adminTerm: termFor(role, adminTerm) } });
}

export function removeMember(ctx: Context, by: Member, userId: string): Promise<Outcome<ChangeRefusal>> {
  return onMember(ctx, by, userId, expel);
}

/** The caller holds the team's lock. */
export async function expel(tx: Transaction, member: Member): Promise<Outcome<"last-owner">> {
  const ended = await endMembership(tx, member, "member.removed");
  if (ended.ok) await queueMail(tx, member.user.email, removedMail(member.team));
  return ended;
}

export function leaveTeam(ctx: Context, { teamId, userId }: Member): Promise<Outcome<"last-owner">> {
  return transaction(ctx, async (tx) => {
    await lockTeam(tx, teamId);
    const member = await findMember(tx, { teamId, userId });
    return member ? endMembership(tx, member, "member.left") : accepted();
  });
}

/** For an account that is being deleted: all of its teams, or none. */
export async function leaveAllTeams(tx: Transaction, user: User): Promise<Outcome<"last-owner">> {
  await tx.db.$executeRaw`
    SELECT 1 FROM "Team" WHERE id IN (SELECT "teamId" FROM "Membership" WHERE "userId" = ${user.id})
    ORDER BY id FOR NO KEY UPDATE`;
  const [owned] = await teamsOwnedAlone(tx, user.id);
  if (owned) return refused("last-owner", { item: owned.name });
  for (const member of await membershipsOf(tx, user.id))
    await endMembership(tx, { ...member, user }, "member.left", { accountDeleted: true });
  return accepted();
}

function onMember(
  ctx: Context,
  by: Member,
  userId: string,
  work: (tx: Transaction, member: Member, admin: Admin) => Promise<Outcome<ChangeRefusal>>,
): Promise<Outcome<ChangeRefusal>> {
  return asAdmin(ctx, by, async (tx, admin) => {
    const member = await findMember(tx, { teamId: admin.teamId, userId });
    if (!member) return refused("no-such-member");
    return atLeast(admin.role, member.role) ? work(tx, member, admin) : refused("role-too-low");
  });
}

async function endMembership(
  tx: Transaction,
  member: Member,
  event: "member.left" | "member.removed",
  detail?: EventDetail,
): Promise<Outcome<"last-owner">> {
  const { teamId, userId, graceFrom } = member;
  if (await isLastOwner(tx, member)) return refused("last-owner", { item: member.team.name });
  await tellOfLapse(tx, member);
  await tx.db.membership.deleteMany({ where: { teamId, userId } });
  if (await tx.db.mandate.count({ where: { teamId } }))
    await tx.db.formerMembership.createMany({ data: { teamId, userId, graceFrom } });
  await recordTeamEvent(tx, member.team, member.user, event, detail);
  await checkRecoveriesSoon(tx);
  await checkAppAccessSoon(tx);
  return accepted();
}

async function tellOfLapse(tx: Transaction, { user, userId, teamId, adminTerm }: Member): Promise<void> {
  if (adminTerm && !user.disabledAt) await tellOfStopping(tx, user, await issuedBy(tx, { userId, teamId }));
}

/** An owner who is disabled can't stand in for one who goes. */
export async function isLastOwner(ctx: Context, { teamId, userId, role }: Membership): Promise<boolean> {
  const others = { teamId, role, userId: { not: userId }, user: ENABLED };
  return role === "owner" && (await ctx.db.membership.count({ where: others })) === 0;
}

/** The teams that would be left with no owner who can sign in. */
export async function teamsOwnedAlone(ctx: Context, userId: string): Promise<Team[]> {
  const teams: Team[] = [];
  for (const member of await membershipsOf(ctx, userId)) if (await isLastOwner(ctx, member)) teams.push(member.team);
  return teams;
}
