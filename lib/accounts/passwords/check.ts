import { hasDirectoryPassword } from "@/lib/accounts/managed";
import { recordAttemptSql } from "@/lib/platform/audit/attempts";
import { MINUTE } from "@/lib/platform/clock";
import type { Context, Transaction } from "@/lib/platform/context";
import { USER_COLUMNS } from "@/lib/platform/database/columns";
import { selectRows } from "@/lib/platform/database/direct";
import { writeTogether } from "@/lib/platform/database/writes";
import { bindAs } from "@/lib/platform/directory/people";
import type { User } from "@/lib/platform/generated/client";
import { returnQuotaSql, takeQuota, type Quota } from "@/lib/platform/limits/quota";
import { accepted, refused, type Outcome } from "@/lib/platform/outcome";
import { normalizeEmail, parseEmail } from "@/lib/platform/text/email";
import { sqltag } from "@prisma/client/runtime/client";
import { isKnownBrowserSql } from "../known-browsers";
import { lockAccount } from "../lock";
import { mayUsePassword } from "./allowed";
import type { DirectoryRefusal } from "./directory";
import { addressOfLogin } from "./directory";
import { hashPassword, passwordMatches } from "./hashes";
import { importedPasswordMatches } from "./imported";
import { pepperFor } from "./peppers";

export type PasswordRefusal =
  "password-wrong" | "password-capped" | "passwords-off" | "email-not-ascii" | "busy" | DirectoryRefusal;

type Checked = Outcome<PasswordRefusal, { user: User }>;

/** As it was typed, or for a caller that can't tell where a password ends and a code begins. */
export type Password =
  | string
  | {
      /** The name of a budget apart from the browsers'. */
      budget: string;
      /** Tries each way of reading it until one is not wrong. They cost one guess together. */
      tryReadings(userId: string | undefined, attempt: (reading: string) => Promise<Checked>): Promise<Checked>;
    };

/** Every check of a typed password goes through here. A name with no account gets the same work and answers. */
export async function checkPassword(ctx: Context, typed: string, password: Password): Promise<Checked> {
  const parsed = parseEmail(typed);
  if (!parsed.ok && parsed.code === "email-not-ascii") return refused(parsed.code);
  const name = normalizeEmail(typed);
  let email = name;
  if (ctx.config.LDAP_URL) {
    const direct = await accountAt(ctx, email);
    // The directory's own name for someone goes before a username here.
    const listed = direct.user && email.includes("@") ? undefined : await addressOfLogin(ctx, typed);
    const account = listed ? await accountAt(ctx, listed) : direct;
    // A bind takes no hashing slot. A name with no account goes this way too, as nearly all accounts do.
    if (!account.user || hasDirectoryPassword(account.user))
      return guess(
        ctx,
        account,
        name,
        password,
        (reading, giveBack) => tryInDirectory(ctx, account.user, reading, giveBack),
        (reading) => tryInDirectory(ctx, null, reading, () => undefined),
      );
    email = account.email;
  }
  // Taking the guess inside the slot keeps a burst of right passwords from using up the budget while they wait.
  return ctx.hashing.inTurn(async () => {
    const account = await accountAt(ctx, email);
    return guess(
      ctx,
      account,
      name,
      password,
      (reading) => tryHash(ctx, account, reading),
      (reading) => tryHash(ctx, { ...account, user: null }, reading),
    );
  });
}

interface Account {
  email: string;
  user: User | null;
  knownBrowser: boolean;
  passwordsOn: boolean;
}

/** By address or by username. Either way its budget is that of its address. */
async function accountAt(ctx: Context, name: string): Promise<Account> {
  const [row] = await selectRows<User & Pick<Account, "knownBrowser" | "passwordsOn">>(
    ctx,
    sqltag`SELECT ${USER_COLUMNS}, ${isKnownBrowserSql(ctx, "u")} AS "knownBrowser", (SELECT passwords FROM "SitePolicy") AS "passwordsOn"
      FROM "User" u WHERE ${name.includes("@") ? sqltag`email` : sqltag`username`} = ${name}`,
  );
  return {
    email: row?.email ?? name,
    user: row ?? null,
    knownBrowser: row?.knownBrowser ?? false,
    passwordsOn: row?.passwordsOn ?? true,
  };
}

/**
 * All unknown browsers share one budget and each known one has its own, so a stranger cannot spend the owner's.
 * A new password gets a new budget, since guesses at the old one say nothing about it.
 */
function budgetFor({ client }: Context, { email, user, knownBrowser }: Account, apart?: string): Quota {
  return {
    name: `password:${apart ?? ((knownBrowser && client.browserToken) || "unknown")}:${email}:${user?.passwordHash}`,
    limit: 10,
    windowMs: 15 * MINUTE,
  };
}

/**
 * The guess is taken before the password is looked at, and given back if it was right, or if `look` says that it was none.
 * An account's names share its budget, but the answer goes by a count for the name as typed. Otherwise spending the budget
 * by an address, and then trying its first part, would show whether the account exists.
 */
async function guess(
  ctx: Context,
  account: Account,
  name: string,
  password: Password,
  look: (reading: string, giveBack: () => void) => Promise<Checked>,
  seemToLook: (reading: string) => Promise<Checked>,
): Promise<Checked> {
  const budget = budgetFor(ctx, account, typeof password === "string" ? undefined : password.budget);
  const read = (attempt: (reading: string) => Promise<Checked>): Promise<Checked> =>
    typeof password === "string" ? attempt(password) : password.tryReadings(account.user?.id, attempt);
  const taken = await takeQuota(ctx, budget);
  let free = false;
  const typed = { ...budget, name: `${budget.name}:${name}` };
  let outcome: Checked = taken.ok
    ? await read((reading) => look(reading, () => (free = true)))
    : refused("password-wrong");
  if (!outcome.ok && outcome.code === "password-wrong") {
    const counted = await takeQuota(ctx, typed);
    outcome = !counted.ok ? refused("password-capped", counted) : taken.ok ? outcome : await read(seemToLook);
  }
  const attempt = recordAttemptSql(ctx, account.user?.id ?? null, "password", outcome);
  await writeTogether(ctx, attempt, ...(outcome.ok || free ? [returnQuotaSql(budget)] : []));
  return outcome;
}

async function tryHash(ctx: Context, { user, passwordsOn }: Account, password: string): Promise<Checked> {
  const current = user?.passwordImported ? await upgradeIfRight(ctx, user, password) : user;
  if (!(await passwordMatches(current?.passwordHash, password)) || !current) return refused("password-wrong");
  return passwordsOn || (await mayUsePassword(ctx, current)) ? accepted({ user: current }) : refused("passwords-off");
}

async function tryInDirectory(
  ctx: Context,
  user: User | null,
  password: string,
  giveBack: () => void,
): Promise<Checked> {
  let sent = false;
  const verdict = await bindAs(ctx, user?.externalId ?? null, password, () => (sent = true));
  if (verdict === "unavailable") {
    if (!sent) giveBack();
    return refused("directory-unavailable");
  }
  if (verdict === "wrong" || !user) return refused("password-wrong");
  return verdict === "on"
    ? accepted({ user })
    : refused(verdict === "off" ? "account-disabled" : "directory-password-expired");
}

/** Replaces an imported hash with one of ours, and gives the account as it then is: another request may have got there first. */
async function upgradeIfRight(ctx: Context, { id, passwordHash }: User, password: string): Promise<User | null> {
  if (!(await importedPasswordMatches(ctx.hashing, passwordHash, password, await pepperFor(ctx, passwordHash))))
    return null;
  await ctx.db.user.updateMany({
    where: { id, passwordHash },
    data: { passwordHash: await hashPassword(password), passwordImported: false },
  });
  return ctx.db.user.findUnique({ where: { id } });
}

/** Takes the account's lock. Gives nothing if the password changed while it was being checked. */
export async function lockCheckedAccount(tx: Transaction, checked: User): Promise<User | undefined> {
  const user = await lockAccount(tx, checked.id);
  return user?.passwordHash === checked.passwordHash ? user : undefined;
}

export type OwnPasswordRefusal = Exclude<PasswordRefusal, "password-wrong"> | "own-password-wrong";

/** For a form on which the account is already known, so that only the password can be at fault. */
export async function checkOwnPassword(
  ctx: Context,
  { email }: { email: string },
  password: string,
): Promise<Outcome<OwnPasswordRefusal, { user: User }>> {
  const checked = await checkPassword(ctx, email, password);
  return checked.ok
    ? checked
    : refused(checked.code === "password-wrong" ? "own-password-wrong" : checked.code, checked);
}
