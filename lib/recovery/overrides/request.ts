import { keepTelling } from "@/lib/accounts/address/displaced";
import { notify } from "@/lib/accounts/announce";
import { asSession } from "@/lib/accounts/lock";
import type { Session } from "@/lib/accounts/sessions/sessions";
import { recordTeamEvent } from "@/lib/platform/audit/events";
import { originOf } from "@/lib/platform/audit/origin";
import { DAY, after } from "@/lib/platform/clock";
import type { Context } from "@/lib/platform/context";
import { takeQuota } from "@/lib/platform/limits/quota";
import { queueMail } from "@/lib/platform/mail/queue";
import { type Outcome, accepted, refused } from "@/lib/platform/outcome";
import { adminsOf, findMember } from "@/lib/teams/roles";
import { type Forbidden, mayReset, overrideTerms } from "../rules";
import { overrideRequestedNotice, overrideWaitingMail } from "./mails";
import { REQUEST_DAYS, dropOverride, openOverrides } from "./open";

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
    const allowed = await takeQuota(tx, { name: `overrides:${user.id}`, limit: 5, windowMs: DAY });
    if (!allowed.ok) return refused("too-many-requests", allowed);

    await dropOverride(tx, { teamId, userId: user.id });
    await tx.db.override.createMany({
      data: { teamId, userId: user.id, origin: originOf(tx), requestedAt: tx.clock() },
    });
    await recordTeamEvent(tx, member.team, user, "override.requested");
    await keepTelling(tx, user.id, after(tx.clock(), REQUEST_DAYS * DAY));
    await notify(tx, user, overrideRequestedNotice(member.team));
    await queueMail(
      tx,
      approvers.map((admin) => admin.user.email),
      overrideWaitingMail(tx.config, member),
    );
    return accepted();
  });
}
