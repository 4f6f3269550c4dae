import { MINUTE } from "@/lib/platform/clock";
import { type Context, type Transaction, transaction } from "@/lib/platform/context";
import { type Role, atLeast } from "@/lib/teams/roles";
import { type ImportedTeam, checkRows } from "./check-rows";
import { insertMemberships, insertUsers } from "./insert";
import type { Checked, Problem } from "./problems";
import { type ReadOptions, readRows } from "./read-file";

export interface ImportResult {
  created: number;
  withTotp: number;
  /** Accounts that were there already. Their credentials are untouched. */
  existing: number;
  teamsCreated: number;
  membershipsAdded: number;
  /** Teams that were made anew, although one of that name is here. */
  teamsKeptApart: string[];
  ignoredColumns: string[];
}

interface ImportOptions extends ReadOptions {
  dryRun?: boolean;
  progress?: (done: number, total: number) => void;
}

/** All or nothing. A dry run does the same work and rolls it back, so it reports exactly what the real one would. */
export async function importUsers(
  ctx: Context,
  bytes: Buffer,
  { dryRun, progress, ...options }: ImportOptions = {},
): Promise<Checked<ImportResult>> {
  const { rows, problems: unread, ignored } = readRows(bytes, options);
  const { users, teams, problems: unsound } = checkRows(rows);
  const problems = [...unread, ...unsound].sort((a, b) => (a.row ?? 0) - (b.row ?? 0));
  if (problems.length > 0) return { ok: false, problems };

  const total = teams.reduce((sum, { roles }) => sum + roles.size, users.length);
  let done = 0;
  const advance = (count: number): void => progress?.((done += count), total);
  const rollBack = new Error("dry run");
  let outcome: Checked<ImportResult> = { ok: false, problems };
  await transaction(
    ctx,
    async (tx) => {
      await tx.db.$executeRaw`SELECT pg_advisory_xact_lock(hashtext('sallyport import'))`;
      const placed = await placeTeams(tx, teams);
      outcome = placed.ok
        ? {
            ok: true,
            ignoredColumns: ignored,
            teamsKeptApart: placed.keptApart,
            ...(await insertUsers(tx, users, advance)),
            ...(await insertMemberships(tx, placed.teams, advance)),
          }
        : placed;
      if (dryRun) throw rollBack;
    },
    { timeout: 30 * MINUTE },
  ).catch((error: unknown) => {
    if (error !== rollBack) throw error;
  });
  // Without fresh statistics the first sign-ins would be planned for empty tables.
  if (!dryRun) await ctx.db.$executeRaw`ANALYZE "User", "Authenticator", "Membership", "BackupCodeSet"`;
  return outcome;
}

export type PlacedTeam = ImportedTeam & { id?: string };

/**
 * Anyone can make a team under any name, so a name alone never puts users into one. It must also have been imported,
 * be verified, or be run only by people whom the file names in those roles. Otherwise the file's team is a new one.
 */
async function placeTeams(
  tx: Transaction,
  teams: ImportedTeam[],
): Promise<Checked<{ teams: PlacedTeam[]; keptApart: string[] }>> {
  const present =
    teams.length === 0
      ? []
      : await tx.db.$queryRaw<{ id: string; name: string; vouched: boolean; leaders: Record<string, Role> }[]>`
    SELECT t.id, t.name, t.imported OR t.verified AS vouched, json_object_agg(u.email, m.role) AS leaders
    FROM "Team" t JOIN "Membership" m ON m."teamId" = t.id AND m.role <> 'member' JOIN "User" u ON u.id = m."userId" GROUP BY t.id`;
  const byName = new Map<string, typeof present>();
  for (const team of present)
    byName.set(team.name.toLowerCase(), [...(byName.get(team.name.toLowerCase()) ?? []), team]);

  const problems: Problem[] = [];
  const placed = teams.map((team) => {
    const { row, name, roles } = team;
    const matches =
      byName
        .get(name.toLowerCase())
        ?.filter(
          ({ vouched, leaders }) =>
            vouched || Object.entries(leaders).every(([email, role]) => atLeast(roles.get(email) ?? "", role)),
        ) ?? [];
    if (matches.length > 1)
      problems.push({ row, cause: `Several teams here could be "${name}". Give the team another name in the file.` });
    if (matches.length === 0 && ![...roles.values()].includes("owner"))
      problems.push({
        row,
        cause: `The team "${name}" needs an owner. Add a row with the role owner; for a team that exists, name all of its owners and admins.`,
      });
    return { ...team, id: matches[0]?.id };
  });
  const keptApart = placed.filter(({ id, name }) => !id && byName.has(name.toLowerCase())).map(({ name }) => name);
  return problems.length > 0 ? { ok: false, problems } : { ok: true, teams: placed, keptApart };
}
