import { ENABLED } from "@/lib/accounts/disabled";
import { recordTeamEvent } from "@/lib/platform/audit/events";
import { type Context, transaction } from "@/lib/platform/context";
import { type Page, literally, PAGE_SIZE, toPage } from "@/lib/platform/database/paging";
import type { Membership, Team, User } from "@/lib/platform/generated/client";
import { queueMail } from "@/lib/platform/mail/queue";
import { type Outcome, accepted, refused } from "@/lib/platform/outcome";
import { adminsOf, checkRecoveriesSoon, lockTeam } from "@/lib/teams/roles";
import { mandatesLiftedMail } from "./mails";

export type TeamSummary = Team & {
  members: (Membership & { user: User })[];
  _count: { members: number; mandates: number };
};

/** By any part of the name. `members` holds the owners: a name alone says nothing about who runs a team. */
export async function findTeams(ctx: Context, term: string, cursor: string = ""): Promise<Page<TeamSummary>> {
  const rows = await ctx.db.team.findMany({
    where: { name: { contains: literally(term), mode: "insensitive" }, slug: { gt: cursor } },
    include: {
      members: { where: { role: "owner" }, include: { user: true }, take: 5 },
      _count: { select: { members: { where: { user: ENABLED } }, mandates: true } },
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
    await checkRecoveriesSoon(tx);
    return accepted();
  });
}

/** The way out for members whom a team holds to something that they cannot meet. */
export function liftMandates(ctx: Context, id: string): Promise<Outcome<"no-such-team">> {
  return transaction(ctx, async (tx) => {
    await lockTeam(tx, id);
    const team = await tx.db.team.findUnique({ where: { id } });
    if (!team) return refused("no-such-team");
    if ((await tx.db.mandate.deleteMany({ where: { teamId: id } })).count === 0) return accepted();
    await recordTeamEvent(tx, team, null, "team.mandates-lifted");
    await queueMail(
      tx,
      (await adminsOf(tx, id)).map(({ user }) => user.email),
      mandatesLiftedMail(tx.config, team),
    );
    return accepted();
  });
}
