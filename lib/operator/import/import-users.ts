import { MINUTE } from "@/lib/platform/clock";
import { type Context, transaction } from "@/lib/platform/context";
import { checkRows } from "./check-rows";
import { type TeamCounts, type UserCounts, insertMemberships, insertUsers } from "./insert";
import { placeTeams } from "./place-teams";
import type { Checked } from "./problems";
import { type ReadOptions, readRows } from "./read-file";

export interface ImportResult extends UserCounts, TeamCounts {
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
