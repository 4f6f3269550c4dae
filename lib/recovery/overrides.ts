import { notify } from "@/lib/accounts/announce";
import { asSession, onAccount } from "@/lib/accounts/lock";
import { recordAttempt } from "@/lib/audit/attempts";
import { recordTeamEvent } from "@/lib/audit/events";
import { newBackupCode, parseBackupCode } from "@/lib/backup-codes/format";
import { isEnrolled } from "@/lib/factors/enrolled";
import { originOf, sendNotice } from "@/lib/mail/notices";
import { queueMail } from "@/lib/mail/queue";
import { takeAllowance } from "@/lib/platform/allowance";
import { before, DAY } from "@/lib/platform/clock";
import type { Context, Transaction } from "@/lib/platform/context";
import { inGroupsOfFour } from "@/lib/platform/format";
import type { Override, Prisma, Recovery, Team, User } from "@/lib/platform/generated/client";
import { type Outcome, type Refusal, accepted, refused } from "@/lib/platform/outcome";
import { hashToken } from "@/lib/platform/tokens";
import type { Session, Ticket } from "@/lib/sessions/sessions";
import { type Admin, type Member, adminsOf, findMember, lockAsAdmin } from "@/lib/teams/roles";
import { grantEnrolment } from "./finish";
import {
  overrideApprovedNotice,
  overrideDeclinedNotice,
  overrideRequestedNotice,
  overrideWaitingMail,
} from "./override-mails";
import { parseReason } from "./reason";
import { type Forbidden, mayReplace, mayReset, overrideTerms } from "./rules";
import { approvalHolds, openRecovery, waitEnding } from "./status";
import { endWait, startWait } from "./wait";

const REQUEST_DAYS = 7;

export type OverrideRequest = Override & { team: Team; user: User; recovery: Recovery | null };

/** A request is open for a week, and then for as long as the wait that its approval started. */
export async function openOverrides(ctx: Context, where: Prisma.OverrideWhereInput): Promise<OverrideRequest[]> {
  const stored = await ctx.db.override.findMany({
    where: { ...where, NOT: lapsed(ctx) },
    include: { team: true, user: true, recovery: true },
    orderBy: { requestedAt: "asc" },
  });
  const open: OverrideRequest[] = [];
  for (const request of stored)
    if (!request.recovery || !(await waitEnding(ctx, request.user, request.recovery))) open.push(request);
  return open;
}

/** Takes a pending session. */
export function requestOverride(
  ctx: Context,
  pending: Session,
  teamId: string,
): Promise<
  Outcome<Forbidden | "no-such-member" | "no-approver" | "recovery-running" | "too-many-requests" | "session-ended">
> {
  return asSession(ctx, pending, async (tx, user) => {
    const member = await findMember(tx, { teamId, userId: user.id });
    if (!member) return refused("no-such-member");
    const terms = await overrideTerms(tx, member);
    if (!terms.ok) return terms;
    const approvers = (await adminsOf(tx, teamId)).filter((admin) => mayReset(admin, member).ok);
    if (approvers.length === 0) return refused("no-approver");
    if ((await openOverrides(tx, { teamId, userId: user.id, recoveryId: { not: null } })).length > 0)
      return refused("recovery-running");
    const allowed = await takeAllowance(tx, { name: `overrides:${user.id}`, limit: 5, windowMs: DAY });
    if (!allowed.ok) return refused("too-many-requests", allowed);

    await dropOverride(tx, { teamId, userId: user.id });
    await tx.db.override.createMany({
      data: { teamId, userId: user.id, origin: originOf(tx), requestedAt: tx.clock() },
    });
    await recordTeamEvent(tx, member.team, user, "override.requested");
    await notify(tx, user, overrideRequestedNotice(tx.config, member.team));
    await queueMail(
      tx,
      approvers.map((admin) => admin.user.email),
      overrideWaitingMail(tx.config, member),
    );
    return accepted();
  });
}

type DecisionRefusal = Forbidden | "override-gone" | "role-too-low" | "no-such-user";

/** Gives the code to pass on, which exists in the clear only in this answer. Approving again gives a new code, not a new wait. */
export async function approveOverride(
  ctx: Context,
  by: Member,
  id: string,
  howChecked: string,
): Promise<
  Outcome<
    DecisionRefusal | "reason-unusable" | "admin-needs-2fa" | "recovery-sooner" | "operator-decided",
    { code: string; readyAt: Date }
  >
> {
  const given = parseReason(howChecked);
  if (!given.ok) return given;
  if (!(await isEnrolled(ctx, by.userId))) return refused("admin-needs-2fa");

  return deciding(ctx, by, id, async (tx, admin, member, { origin, recovery: own }) => {
    const terms = await overrideTerms(tx, member);
    if (!terms.ok) return terms;
    const free = mayReplace(own ? null : await openRecovery(tx, member.userId), "team", tx.clock(), terms.waitMs);
    if (!free.ok) return free;
    const recovery =
      own ??
      (await startWait(tx, member.user, {
        via: "team",
        waitMs: terms.waitMs,
        origin: `${origin}; approved by ${admin.user.email}`,
      }));
    if (recovery.readyAt <= tx.clock()) await endWait(tx, recovery);

    // A browser that got in by the earlier code does not ride on this approval.
    await tx.db.session.deleteMany({ where: { recoveryId: recovery.id } });
    const code = newBackupCode();
    await tx.db.override.update({
      where: { id },
      data: { adminTerm: admin.adminTerm, codeHash: hashToken(code), recoveryId: recovery.id },
    });
    await recordTeamEvent(tx, admin.team, member.user, "override.approved", {
      checked: given.reason,
      immediate: terms.waitMs === 0,
    });
    await sendNotice(tx, admin.user, overrideApprovedNotice(tx.config, member));
    return accepted({ code: inGroupsOfFour(code, "-"), readyAt: recovery.readyAt });
  });
}

export function declineOverride(ctx: Context, by: Member, id: string): Promise<Outcome<DecisionRefusal>> {
  return deciding(ctx, by, id, async (tx, { team }, { user }, { recovery }) => {
    await dropOverride(tx, { teamId: team.id, userId: user.id });
    await recordTeamEvent(tx, team, user, "override.declined");
    await notify(tx, user, overrideDeclinedNotice(tx.config, team, recovery !== null));
    return accepted();
  });
}

async function deciding<Result>(
  ctx: Context,
  by: Member,
  id: string,
  work: (tx: Transaction, admin: Admin, member: Member, request: OverrideRequest) => Promise<Result>,
): Promise<Result | Refusal<DecisionRefusal>> {
  const where = { id, teamId: by.teamId };
  const [seen] = await openOverrides(ctx, where);
  if (!seen) return refused("override-gone");

  return onAccount(ctx, seen.userId, async (tx, { id: userId }) => {
    const admin = await lockAsAdmin(tx, by);
    if (!admin) return refused("role-too-low");
    const member = await findMember(tx, { teamId: by.teamId, userId });
    const [request] = await openOverrides(tx, where);
    if (!member || !request) return refused("override-gone");
    const allowed = mayReset(admin, member);
    return allowed.ok ? work(tx, admin, member, request) : allowed;
  });
}

type RedeemRefusal = "override-code-wrong" | "override-waiting" | "override-void";

/** Takes a pending session, which stands for the password. Everything that allowed the approval must still hold. */
export async function redeemOverride(
  ctx: Context,
  pending: Session,
  typed: string,
): Promise<Outcome<RedeemRefusal | "session-ended", Ticket>> {
  const codeHash = hashToken(parseBackupCode(typed) ?? "");
  return asSession(ctx, pending, async (tx, user) => {
    const [request] = await openOverrides(tx, { userId: user.id, codeHash });
    const outcome = request?.recovery ? await redeem(tx, request, request.recovery) : refused("override-code-wrong");
    await recordAttempt(tx, user.id, "override-code", outcome);
    return outcome;
  });
}

async function redeem(
  tx: Transaction,
  { id, team, user, codeHash }: OverrideRequest,
  recovery: Recovery,
): Promise<Outcome<RedeemRefusal, Ticket>> {
  if (recovery.readyAt > tx.clock()) return refused("override-waiting", { until: recovery.readyAt });
  if (!(await approvalHolds(tx, recovery.id))) return refused("override-void");

  const { count } = await tx.db.override.updateMany({ where: { id, codeHash }, data: { codeHash: null } });
  if (count === 0) return refused("override-code-wrong");
  await recordTeamEvent(tx, team, user, "override.redeemed");
  return accepted(await grantEnrolment(tx, user, await endWait(tx, recovery)));
}

/** With the wait that its approval started, if any. */
async function dropOverride(tx: Transaction, where: { teamId: string; userId: string }): Promise<void> {
  await tx.db.recovery.deleteMany({ where: { override: where } });
  await tx.db.override.deleteMany({ where });
}

export async function sweepOverrides(ctx: Context): Promise<void> {
  await ctx.db.override.deleteMany({ where: lapsed(ctx) });
}

function lapsed(ctx: Context): Prisma.OverrideWhereInput {
  return { recoveryId: null, requestedAt: { lte: before(ctx.clock(), REQUEST_DAYS * DAY) } };
}
