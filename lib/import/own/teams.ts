import type { ImportedUser } from "@/lib/import/check-rows";
import type { TeamCounts } from "@/lib/import/insert-teams";
import { recordEvents } from "@/lib/platform/audit/events";
import type { Transaction } from "@/lib/platform/context";
import type { Team } from "@/lib/platform/generated/client";
import { cutTo, LONGEST_NAME, oneLine } from "@/lib/platform/text/typed";
import { hasVouchedSlug, teamInFile } from "@/lib/teams/find";
import { termFor } from "@/lib/teams/members";
import { parseSlug, slugsFor } from "@/lib/teams/slugs";
import { insertTeam } from "@/lib/teams/teams";
import { entriesAmong } from "./accounts";
import type { ExportedUser } from "./format";
import { insertSources } from "./sources";

type Given = ExportedUser["memberships"][number]["team"];

/** A team is the one with its id, as a config file makes it. Someone who is a member already stays as they are. */
export async function insertOwnMemberships(
  tx: Transaction,
  users: ImportedUser[],
): Promise<TeamCounts & { keptApart: string[] }> {
  const result = { teamsCreated: 0, membershipsAdded: 0, keptApart: [] as string[] };
  const teams = new Map<string, Team>();

  async function place(given: Given): Promise<Team> {
    const chosen = parseSlug(given.slug);
    const found = await teamInFile(tx, { id: given.id, slug: chosen.ok ? chosen.slug : "" });
    // A team that a user made there has no claim to one that an operator made here.
    const isVouched = (given.verified || given.managed) && given.formerSlugs.length === 0;
    if (found && (found.id === given.id || (isVouched && hasVouchedSlug(found)))) return found;
    const { id, verified, managed, vouchedName, formerSlugs } = given;
    const name = cutTo(oneLine(given.name), LONGEST_NAME) || id;
    const team = await insertTeam(tx, name, chosen.ok && !found ? [chosen.slug] : slugsFor(name), {
      id,
      verified,
      managed,
      vouchedName,
      formerSlugs,
    });
    if (!team) throw new Error(`The short name ${given.slug} was taken during the import.`);
    result.teamsCreated++;
    if (found) result.keptApart.push(name);
    return team;
  }

  for (const entries of entriesAmong(users)) {
    const given = entries.flatMap(({ email, memberships }) =>
      memberships.map((membership) => ({ ...membership, email })),
    );
    for (const { team } of given)
      if (!teams.has(team.id)) teams.set(team.id, await linked(tx, await place(team), team));
    const rows = given.map(({ team, ...membership }) => ({
      ...membership,
      teamId: teams.get(team.id)?.id,
      term: termFor(membership.role),
    }));
    const added = await tx.db.$queryRaw<{ id: string; name: string; userId: string; email: string; role: string }[]>`
      WITH added AS (
        INSERT INTO "Membership" ("teamId", "userId", role, "adminTerm", "joinedAt", "graceFrom", "startsAt", "endsAt", "bySource")
        SELECT "teamId", u.id, role, term, "joinedAt", "joinedAt", g."startsAt", g."endsAt", "bySource"
        FROM json_to_recordset(${JSON.stringify(rows)}::json)
          AS g("teamId" text, email text, role text, term text, "joinedAt" timestamp, "startsAt" timestamp, "endsAt" timestamp, "bySource" bool)
        JOIN "User" u USING (email) ON CONFLICT DO NOTHING RETURNING *
      ), joined AS (SELECT added.*, t.id, t.name, u.email, t."externalId" AS team, u."externalId" AS member
        FROM added JOIN "Team" t ON t.id = "teamId" JOIN "User" u ON u.id = "userId"
      ), listed AS (
        INSERT INTO "ScimMember" ("groupId", "userId") SELECT g.id, m.id FROM joined
        JOIN "ScimResource" g ON g.id = team JOIN "ScimResource" m ON m.id = member WHERE "bySource" AND NOT m.deleted ON CONFLICT DO NOTHING
      ) SELECT id, name, "userId", email, role FROM joined`;
    await recordEvents(
      tx,
      added.map(({ userId, email, role, ...team }) => ({
        type: "member.imported",
        team,
        userId,
        email,
        detail: { role },
      })),
    );
    result.membershipsAdded += added.length;
  }
  return result;
}

/** A config file says nothing of sources, so a team that one has just made gets its link here. */
async function linked(tx: Transaction, team: Team, { id, source }: Given): Promise<Team> {
  if (!source || team.id !== id || team.sourceName || !team.managed) return team;
  const link = { sourceName: source.name, externalId: source.id };
  if (await tx.db.team.count({ where: { OR: [link, { id, members: { some: {} } }] } })) return team;
  await insertSources(tx, "Group", [source]);
  return tx.db.team.update({ where: { id }, data: link });
}
