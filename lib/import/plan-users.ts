import { NO_PASSWORD } from "@/lib/accounts/passwords/hashes";
import { isEnrolledSql } from "@/lib/factors/enrolled";
import { MOST_APPS, openKey } from "@/lib/factors/totp/authenticators";
import type { EventType } from "@/lib/platform/audit/events";
import type { Context, Transaction } from "@/lib/platform/context";
import type { Alias } from "@/lib/platform/database/alias";
import { column } from "@/lib/platform/database/alias";
import type { Authenticator, User } from "@/lib/platform/generated/client";
import { normalizeEmail } from "@/lib/platform/text/email";
import type { Sql } from "@prisma/client/runtime/client";
import { sqltag } from "@prisma/client/runtime/client";
import { batches } from "./batches";
import type { ImportedUser } from "./check-rows";
import type { PackedKey } from "./packed-keys";
import { packKey } from "./packed-keys";
import type { Checked, Problem } from "./problems";
import type { Row } from "./rows";

/** What the operator has agreed to. Without it, the import stops and names those users. */
export interface Choices {
  passwordsByMail?: boolean;
  mustEnrol?: boolean;
}

/** What a later file adds to an account that was imported, and whose password has not been used or reset since. */
export interface Completion {
  id: string;
  email: string;
  keys: PackedKey[];
  passwordHash?: string;
  unconfirmed: boolean;
  disabled: boolean;
  mustEnrol: boolean;
}

export interface Plan {
  fresh: ImportedUser[];
  /** Accounts that were there already. */
  existing: number;
  completions: Completion[];
  /** Accounts in use that have no second factor, though the files give them one. */
  leftWithoutFactor: string[];
  /** Accounts that stay open, though the files shut them out. */
  leftEnabled: string[];
}

interface Present extends Pick<User, "id" | "email"> {
  untouched: boolean;
  hasPassword: boolean;
  /** Known to be unconfirmed already, or confirmed here by a change of address. */
  addressSettled: boolean;
  enrolled: boolean;
  disabled: boolean;
  mustEnrol: boolean;
  /** An operator has enabled it, or lifted its duty. The same file must not undo that. */
  decided: boolean;
}

export function isUntouchedSql(user: Alias): Sql {
  return sqltag`(${column(user, "passwordImported")} AND ${column(user, "mailedInAt")} IS NULL)`;
}

export function lacksKey({ hadFactor, keys }: Pick<ImportedUser, "hadFactor" | "keys">): boolean {
  return Boolean(hadFactor) && !keys?.length;
}

/** A row that names its user by the source's id alone may be about someone who came with an earlier file. */
export async function addressParts(ctx: Context, rows: Row[]): Promise<void> {
  const here = new Set(rows.flatMap(({ id, part }) => (part ? [] : id)));
  for (const batch of batches(rows.filter(({ id, part }) => id && part && !here.has(id)))) {
    // Two sites of one kind may both have a user 1. Such an id finds nobody.
    const found = await ctx.db.$queryRaw<{ id: string; email: string }[]>`
      SELECT "importedAs" AS id, min(email) AS email FROM "User" WHERE "importedAs" = ANY(${batch.map(({ id }) => id)}::text[])
      GROUP BY 1 HAVING count(*) = 1`;
    const addresses = new Map(found.map(({ id, email }) => [id, email]));
    for (const row of batch) row.email = addresses.get(row.id ?? "");
  }
}

/** An account that has moved since it was imported is still that person, unless another has its old address by now. */
export async function followMoves(ctx: Context, rows: Row[]): Promise<void> {
  const moved = await ctx.db.$queryRaw<{ was: string; email: string; id: string | null }[]>`
    SELECT "importedEmail" AS was, email, "importedAs" AS id FROM "User" u
    WHERE "importedEmail" <> email AND NOT EXISTS (SELECT 1 FROM "User" WHERE email = u."importedEmail") ORDER BY "createdAt"`;
  if (moved.length === 0) return;
  const accounts = new Map(moved.map((account) => [account.was, account]));
  for (const row of rows) {
    const account = accounts.get(normalizeEmail(row.email ?? ""));
    // Another id means that the source has given the address to someone else.
    if (account && !(row.id && account.id && row.id !== account.id)) row.email = account.email;
  }
}

/** Decides what happens to each user. Nobody comes out weaker or locked out, unless the operator has said so. */
export async function planUsers(tx: Transaction, users: ImportedUser[], choices: Choices): Promise<Checked<Plan>> {
  const plan: Plan = { fresh: [], existing: 0, completions: [], leftWithoutFactor: [], leftEnabled: [] };
  const problems: Problem[] = [];
  for (const batch of batches(users)) {
    const present = await presentAmong(tx, batch);
    const keys = await keysOf(
      tx,
      [...present.values()].filter(({ untouched }) => untouched),
    );
    for (const user of batch) {
      const account = present.get(user.email);
      if (user.leftOut && !account) continue;
      // What was deleted there after it came here is kept, and shut.
      if (user.leftOut) user.disabled = true;
      if (account) plan.existing++;
      const completion = account?.untouched ? completionOf(user, account, keys.get(account.id) ?? []) : undefined;
      if (!account) plan.fresh.push(user);
      if (completion) plan.completions.push(completion);
      if (
        account &&
        !account.untouched &&
        !account.enrolled &&
        (user.hadFactor || user.keys?.length || user.own?.hasPasskeys)
      )
        plan.leftWithoutFactor.push(user.email);
      if (account && user.disabled && !account.disabled && !completion?.disabled) plan.leftEnabled.push(user.email);

      const fault = (cause: string, mend?: string): void =>
        void problems.push({ file: user.file, row: user.row, cause: `${user.email} ${cause}.`, mend });
      if (!account && !user.passwordHash && !choices.passwordsByMail)
        fault(
          user.passwordLost ? `has a password hash that can't be used: ${user.passwordLost}` : "has no password hash",
          "Pass --passwords-by-mail to give these people accounts, whose password they set through “Forgot your password?”.",
        );
      if ((account ? completion?.mustEnrol : lacksKey(user)) && !choices.mustEnrol)
        fault(
          "had a second factor, and no usable key came",
          "Add the file of keys, or pass --must-enrol: these people then have to set up a second factor at their first sign-in.",
        );
      // Passkeys, backup codes and roles come only with a new account, and the rest alone would leave it weaker.
      const adds = completion?.passwordHash ?? completion?.keys.length;
      if (user.own && account?.untouched && (adds || (user.own.hasPasskeys && !account.enrolled)))
        fault(
          "was imported before without these secrets",
          "Import this file into a new site, or delete those accounts first.",
        );
      if (account && completion && completion.keys.length + (keys.get(account.id)?.length ?? 0) > MOST_APPS)
        fault(`would have more than ${MOST_APPS} keys`);
    }
  }
  return problems.length > 0 ? { ok: false, problems } : { ok: true, ...plan };
}

function completionOf(user: ImportedUser, account: Present, known: PackedKey[]): Completion | undefined {
  const keys = user.keys?.filter((key) => !known.includes(key)) ?? [];
  const passwordHash = account.hasPassword || user.passwordHash === NO_PASSWORD ? undefined : user.passwordHash;
  const disabled = Boolean(user.disabled) && !account.disabled && !account.decided;
  const mustEnrol = lacksKey(user) && !account.enrolled && !account.mustEnrol && !account.decided;
  const unconfirmed = Boolean(user.unconfirmed) && !account.addressSettled;
  return keys.length > 0 || passwordHash || unconfirmed || disabled || mustEnrol
    ? { id: account.id, email: user.email, keys, passwordHash, unconfirmed, disabled, mustEnrol }
    : undefined;
}

async function presentAmong(tx: Transaction, users: ImportedUser[]): Promise<Map<string, Present>> {
  const decisions: EventType[] = ["account.enabled", "account.duty-lifted"];
  const rows = await tx.db.$queryRaw<Present[]>`
    SELECT u.id, u.email, ${isUntouchedSql("u")} AS untouched, u."passwordHash" <> ${NO_PASSWORD} AS "hasPassword",
      u."emailUnconfirmed" OR u."emailChangedAt" IS NOT NULL AS "addressSettled",
      ${isEnrolledSql("u")} AS enrolled, u."disabledAt" IS NOT NULL AS disabled, u."mustEnrolSince" IS NOT NULL AS "mustEnrol",
      (SELECT true FROM "AuditEvent" WHERE "userId" = u.id AND type = ANY(${decisions}::text[]) LIMIT 1) IS NOT NULL AS decided
    FROM "User" u WHERE u.email = ANY(${users.map(({ email }) => email)}::text[])`;
  return new Map(rows.map((row) => [row.email, row]));
}

async function keysOf(tx: Transaction, accounts: Present[]): Promise<Map<string, PackedKey[]>> {
  const keys = new Map<string, PackedKey[]>();
  const rows = await tx.db.$queryRaw<
    Authenticator[]
  >`SELECT * FROM "Authenticator" WHERE "userId" = ANY(${accounts.map(({ id }) => id)}::text[])`;
  for (const row of rows) keys.set(row.userId, [...(keys.get(row.userId) ?? []), packKey(openKey(tx, row))]);
  return keys;
}
