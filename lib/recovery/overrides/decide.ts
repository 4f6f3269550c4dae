import { announce, notify } from "@/lib/accounts/announce";
import { onAccount } from "@/lib/accounts/lock";
import { newBackupCode } from "@/lib/factors/backup-codes/format";
import { isEnrolled } from "@/lib/factors/enrolled";
import { recordTeamEvent } from "@/lib/platform/audit/events";
import { approvedBy } from "@/lib/platform/audit/origin";
import type { Context, Transaction } from "@/lib/platform/context";
import { hashToken } from "@/lib/platform/keys/tokens";
import { sendNotice } from "@/lib/platform/mail/notices";
import { type Outcome, type Refusal, accepted, refused } from "@/lib/platform/outcome";
import { inGroupsOfFour } from "@/lib/platform/text/format";
import { readyNotice } from "@/lib/recovery/mails";
import { type Admin, type Member, findMember, lockAsAdmin } from "@/lib/teams/roles";
import { parseReason } from "../reason";
import { type Forbidden, mayReset, overrideTerms, teamMayReplace } from "../rules";
import { openRecovery } from "../status";
import { endWait, startWait } from "../wait";
import { overrideApprovedNotice, overrideDeclinedNotice, overrideRenewedNotice } from "./mails";
import { type OverrideRequest, dropOverride, openOverrides } from "./open";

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
    const free = teamMayReplace(own ? null : await openRecovery(tx, member.userId), tx.clock(), terms.waitMs);
    if (!free.ok) return free;
    // The team may have been verified since it first approved.
    const cutShort = own && terms.waitMs === 0 && own.readyAt > tx.clock();
    const recovery =
      (cutShort
        ? await tx.db.recovery.update({ where: { id: own.id }, data: { startedAt: tx.clock(), readyAt: tx.clock() } })
        : own) ??
      (await startWait(tx, member.user, {
        via: "team",
        waitMs: terms.waitMs,
        origin: approvedBy(origin, admin.user.email),
      }));
    const ended = recovery.readyAt <= tx.clock() && (await endWait(tx, recovery));
    if (cutShort && ended) await announce(tx, member.user, readyNotice(ended));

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
    if (own) await notify(tx, member.user, overrideRenewedNotice(admin.team));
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
