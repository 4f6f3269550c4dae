import { recordTeamEvent } from "@/lib/audit/events";
import type { Context } from "@/lib/platform/context";
import { transaction } from "@/lib/platform/context";
import type { Membership, Team, User } from "@/lib/platform/generated/client";
import type { Outcome } from "@/lib/platform/outcome";
import { accepted, refused } from "@/lib/platform/outcome";
import type { Page } from "@/lib/platform/paging";
import { literally, PAGE_SIZE, toPage } from "@/lib/platform/paging";

export type TeamSummary = Team & { members: (Membership & { user: User })[]; _count: { members: number } };

/** By any part of the name. `members` holds the owners: a name alone says nothing about who runs a team. */
export async function findTeams(ctx: Context, term: string, cursor: string = ""): Promise<Page<TeamSummary>> {
  const rows = await ctx.db.team.findMany({
    where: { name: { contains: literally(term), mode: "insensitive" }, slug: { gt: cursor } },
    include: {
      members: { where: { role: "owner" }, include: { user: true }, take: 5 },
      _count: { select: { members: true } },
    },
    orderBy: { slug: "asc" },
    take: PAGE_SIZE + 1,
  });
  return toPage(rows, (team) => team.slug);
}

export function setVerified(ctx: Context, id: string, verified: boolean): Promise<Outcome<"no-such-team">> {
  return transaction(ctx, async (tx) => {
    const [team] = await tx.db.team.updateManyAndReturn({ where: { id }, data: { verified } });
    if (!team) return refused("no-such-team");
    await recordTeamEvent(tx, team, null, "team.verified-set", { verified });
    return accepted();
  });
}
