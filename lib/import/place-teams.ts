import type { Transaction } from "@/lib/platform/context";
import { type Role, atLeast } from "@/lib/teams/roles";
import type { ImportedTeam } from "./check-rows";
import type { Checked, Problem } from "./problems";

export type PlacedTeam = ImportedTeam & { id?: string };

/**
 * Anyone can make a team under any name, so a name alone never puts users into one. It must also have been imported,
 * be verified, under that name, or be run only by people whom the file names in those roles. Otherwise the file's team is a new one.
 */
export async function placeTeams(
  tx: Transaction,
  teams: ImportedTeam[],
): Promise<Checked<{ teams: PlacedTeam[]; keptApart: string[] }>> {
  const present =
    teams.length === 0
      ? []
      : await tx.db.$queryRaw<{ id: string; name: string; vouched: boolean; leaders: Record<string, Role> }[]>`
    SELECT t.id, n.name, (t.imported OR t.verified) AND n.name = coalesce(t."vouchedName", t.name) AS vouched,
            json_object_agg(u.email, m.role) AS leaders
    FROM "Team" t JOIN "Membership" m ON m."teamId" = t.id AND m.role <> 'member' JOIN "User" u ON u.id = m."userId"
          CROSS JOIN LATERAL (SELECT coalesce(t."vouchedName", t.name) AS name UNION SELECT t.name WHERE lower(t.name) <> lower(t."vouchedName")) n
          GROUP BY t.id, n.name`;
  const byName = new Map<string, typeof present>();
  for (const team of present)
    byName.set(team.name.toLowerCase(), [...(byName.get(team.name.toLowerCase()) ?? []), team]);

  const problems: Problem[] = [];
  const placed = teams.map((team) => {
    const { file, row, name, roles } = team;
    const matches =
      byName
        .get(name.toLowerCase())
        ?.filter(
          ({ vouched, leaders }) =>
            vouched || Object.entries(leaders).every(([email, role]) => atLeast(roles.get(email) ?? "", role)),
        ) ?? [];
    if (matches.length > 1)
      problems.push({
        file,
        row,
        cause: `Several teams here could be "${name}". Give the team another name in the file.`,
      });
    if (matches.length === 0 && ![...roles.values()].includes("owner"))
      problems.push({
        file,
        row,
        cause: `The team "${name}" needs an owner. Add a row with the role owner; for a team that exists, name all of its owners and admins.`,
      });
    return { ...team, id: matches[0]?.id };
  });
  const keptApart = placed.filter(({ id, name }) => !id && byName.has(name.toLowerCase())).map(({ name }) => name);
  return problems.length > 0 ? { ok: false, problems } : { ok: true, teams: placed, keptApart };
}
