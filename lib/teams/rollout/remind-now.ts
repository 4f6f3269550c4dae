import { recordTeamEvent } from "@/lib/platform/audit/events";
import { HOUR } from "@/lib/platform/clock";
import { type Context, type Transaction, transaction } from "@/lib/platform/context";
import { addJob } from "@/lib/platform/database/jobs";
import { allPages } from "@/lib/platform/database/paging";
import type { Team } from "@/lib/platform/generated/client";
import { takeQuota } from "@/lib/platform/limits/quota";
import { queueMail } from "@/lib/platform/mail/queue";
import { type Outcome, type Refusal, accepted, refused } from "@/lib/platform/outcome";
import { reminderMail } from "@/lib/policy/mandates/mails";
import { mandatesOf } from "@/lib/policy/mandates/mandates";
import { encouragementMail } from "../mails";
import { type Member, asAdmin } from "../roles";
import { type MemberRow, type MemberStatus, findMembers } from "./members";

/** Reminds everyone who has yet to enrol, at most once an hour, less those who were picked within it. */
export function remindAll(ctx: Context, by: Member): Promise<Outcome<"role-too-low" | "just-reminded">> {
  return asAdmin(ctx, by, async (tx, { team }) => {
    const allowed = await takeTurn(tx, team, "all");
    if (!allowed.ok) return refused("just-reminded", allowed);
    await addJob(tx, "remind-team", team.id, "bulk");
    await recordTeamEvent(tx, team, null, "team.reminded");
    return accepted();
  });
}

/** Reminds those of the picked members who have yet to enrol, each at most once an hour. */
export function remindPicked(
  ctx: Context,
  by: Member,
  userIds: string[],
): Promise<Outcome<"role-too-low" | "nobody-to-remind" | "just-reminded", { reminded: number; skipped: number }>> {
  return asAdmin(ctx, by, async (tx, { team }) => {
    const { items } = await findMembers(tx, team.id, { userIds });
    let refusal: Refusal<"nobody-to-remind" | "just-reminded"> = refused("nobody-to-remind");
    let reminded = 0;
    for (const member of items.filter(isBehind)) {
      const allowed = await takeTurn(tx, team, member.id);
      if (!allowed.ok) {
        refusal = refused("just-reminded", allowed);
        continue;
      }
      await mailMember(tx, team, member);
      await recordTeamEvent(tx, team, member, "team.reminded");
      reminded++;
    }
    return reminded > 0 ? accepted({ reminded, skipped: userIds.length - reminded }) : refusal;
  });
}

function takeTurn(tx: Transaction, team: Team, whom: string): Promise<Outcome<"spent">> {
  return takeQuota(tx, { name: `remind:${team.id}:${whom}`, limit: 1, windowMs: HOUR });
}

export async function mailUnenrolledMembers(ctx: Context, teamId: string): Promise<void> {
  const team = await ctx.db.team.findUnique({ where: { id: teamId } });
  if (!team) return;
  for await (const members of allPages((cursor) => findMembers(ctx, teamId, {}, cursor, 200))) {
    await transaction(ctx, async (tx) => {
      for (const member of members.filter(isBehind))
        if ((await takeTurn(tx, team, member.id)).ok) await mailMember(tx, team, member);
    });
  }
}

async function mailMember(tx: Transaction, team: Team, { id, email }: MemberRow): Promise<void> {
  const mandate = (await mandatesOf(tx, id, "unmet")).find(({ teamId }) => teamId === team.id || teamId === null);
  await queueMail(tx, email, mandate ? reminderMail(tx, mandate) : encouragementMail(tx.config, team), {
    priority: "bulk",
  });
}

export const BEHIND: MemberStatus[] = ["not-enrolled", "in-grace", "overdue"];

export function isBehind({ status }: MemberRow): boolean {
  return BEHIND.includes(status);
}
