import { savePepper } from "@/lib/accounts/passwords/peppers";
import { MINUTE } from "@/lib/platform/clock";
import type { Context, Transaction } from "@/lib/platform/context";
import { transaction } from "@/lib/platform/context";
import type { Advance } from "./batches";
import type { CheckedRows, ImportedUser } from "./check-rows";
import { checkRows } from "./check-rows";
import type { TeamCounts } from "./insert-teams";
import { insertMemberships } from "./insert-teams";
import { completeUsers, insertUsers, noteAddresses } from "./insert-users";
import { followIds, restoreAccounts, type Roles } from "./own/accounts";
import { insertOwnMemberships } from "./own/teams";
import { placeTeams } from "./place-teams";
import type { Choices, Plan } from "./plan-users";
import { addressParts, followMoves, lacksKey, planUsers } from "./plan-users";
import type { Checked } from "./problems";
import type { ImportFile, Reading, ReadOptions } from "./read-files";
import { blameShortRows, readFiles } from "./read-files";

export interface ImportResult
  extends
    TeamCounts,
    Roles,
    Pick<Reading, "files" | "ignoredColumns">,
    Pick<Plan, "leftWithoutFactor" | "leftEnabled"> {
  created: number;
  /** These are among the created, and may overlap. */
  withTotp: number;
  keyWasOff: number;
  disabled: number;
  unconfirmed: number;
  passwordByMail: string[];
  mustEnrol: string[];
  passkeysLost: string[];
  /** Accounts that were there already. */
  existing: number;
  /** Those of them that were given something, and those that were given keys. */
  completed: number;
  keysAdded: number;
  leftOut: number;
  /** Users whose own username is taken, or can't be one here. They got another. */
  usernamesChanged: number;
  /** Teams that were made anew, although one of that name is here. */
  teamsKeptApart: string[];
  /** Whether any file had a key, or said that somebody had a second factor. */
  holdsFactors: boolean;
  peppered: boolean;
}

export interface ImportOptions extends ReadOptions, Choices {
  skipWithoutAddress?: boolean;
  dryRun?: boolean;
  progress?: (done: number, total: number) => void;
}

/** All or nothing. A dry run does the same work and rolls it back, so it reports exactly what the real one would. */
export async function importUsers(
  ctx: Context,
  files: ImportFile[],
  options: ImportOptions = {},
): Promise<Checked<ImportResult>> {
  const reading = await readFiles(files, ctx.clock(), { ...options, host: new URL(ctx.config.APP_URL).hostname });
  await followMoves(ctx, reading.rows);
  await followIds(ctx, reading.rows);
  await addressParts(ctx, reading.rows);
  const checked = checkReading(reading, options.skipWithoutAddress);
  if (!checked.ok) return checked;

  const rollBack = new Error("dry run");
  let outcome: Checked<ImportResult> = { ok: false, problems: [] };
  await transaction(
    ctx,
    async (tx) => {
      await tx.db.$executeRaw`SELECT pg_advisory_xact_lock(hashtext('sallyport import'))`;
      const written = await write(tx, reading, checked, options);
      // Last, since it keeps those accounts from signing in until the commit.
      if (written.ok && written.existing > 0 && !options.dryRun) await noteAddresses(tx, checked.users);
      outcome = written.ok ? written : { ok: false, problems: blameShortRows(reading, written.problems) };
      if (options.dryRun) throw rollBack;
    },
    { timeout: 30 * MINUTE },
  ).catch((error: unknown) => {
    if (error !== rollBack) throw error;
  });
  // Without fresh statistics the first sign-ins would be planned for empty tables.
  if (!options.dryRun) await ctx.db.$executeRaw`ANALYZE "User", "Authenticator", "Membership", "BackupCodeSet"`;
  return outcome;
}

/** A row that could not be read would make its other parts look stray, so those are then left aside. */
export function checkReading(reading: Reading, skipWithoutAddress?: boolean): Checked<CheckedRows> {
  const { rows, problems } = reading;
  const checked = checkRows(problems.length > 0 ? rows.filter(({ part }) => !part) : rows, skipWithoutAddress);
  const all = [...problems, ...checked.problems].sort(
    (a, b) => (a.file ?? "").localeCompare(b.file ?? "") || (a.row ?? 0) - (b.row ?? 0),
  );
  return all.length > 0 ? { ok: false, problems: blameShortRows(reading, all) } : { ok: true, ...checked };
}

async function write(
  tx: Transaction,
  { files, ignoredColumns, pepper }: Reading,
  { users, teams, leftOut }: CheckedRows,
  { progress, ...choices }: ImportOptions,
): Promise<Checked<ImportResult>> {
  const [plan, placed] = [await planUsers(tx, users, choices), await placeTeams(tx, teams)];
  if (!plan.ok || !placed.ok)
    return { ok: false, problems: [plan, placed].flatMap((part) => (part.ok ? [] : part.problems)) };

  const { fresh, existing, leftWithoutFactor, leftEnabled } = plan;
  const total = teams.reduce((sum, { roles }) => sum + roles.size, fresh.length);
  let done = 0;
  const advance: Advance = (count) => progress?.((done += count), total);
  if (pepper) await savePepper(tx, pepper.id, pepper.value);
  const usernamesChanged = await insertUsers(tx, fresh, advance);
  const completed = await completeUsers(tx, plan.completions);
  const roles = await restoreAccounts(tx, fresh);
  const [counts, own] = [await insertMemberships(tx, placed.teams, advance), await insertOwnMemberships(tx, users)];
  const count = (which: (user: ImportedUser) => unknown): number => fresh.filter(which).length;
  return {
    ok: true,
    files,
    created: fresh.length,
    withTotp: count(({ keys }) => keys?.length),
    keyWasOff: count((user) => user.keyWasOff && !user.keys?.length && !user.hadFactor),
    disabled: count(({ disabled }) => disabled),
    unconfirmed: count(({ unconfirmed }) => unconfirmed),
    passwordByMail: fresh.filter(({ passwordHash }) => !passwordHash).map(({ email }) => email),
    mustEnrol: [...fresh.filter(lacksKey), ...completed.filter(({ mustEnrol }) => mustEnrol)].map(({ email }) => email),
    existing,
    completed: completed.length,
    keysAdded: completed.filter(({ keys }) => keys.length > 0).length,
    leftWithoutFactor,
    leftEnabled,
    leftOut: leftOut + users.length - fresh.length - existing,
    usernamesChanged,
    teamsCreated: counts.teamsCreated + own.teamsCreated,
    membershipsAdded: counts.membershipsAdded + own.membershipsAdded,
    teamsKeptApart: [...placed.keptApart, ...own.keptApart],
    passkeysLost: fresh.filter((user) => user.own?.lostPasskeys).map(({ email }) => email),
    ...roles,
    ignoredColumns,
    holdsFactors: users.some(({ keys, hadFactor, keyWasOff, own }) => keys?.length || hadFactor || keyWasOff || own),
    peppered: Boolean(pepper),
  };
}
