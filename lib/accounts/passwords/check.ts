import { hasDirectoryPassword } from "@/lib/accounts/managed";
import type { Context, Transaction } from "@/lib/platform/context";
import { USER_COLUMNS } from "@/lib/platform/database/columns";
import { selectRows } from "@/lib/platform/database/direct";
import { bindAs } from "@/lib/platform/directory/people";
import type { User } from "@/lib/platform/generated/client";
import { accepted, refused, type Outcome } from "@/lib/platform/outcome";
import { normalizeEmail, parseEmail } from "@/lib/platform/text/email";
import { sqltag } from "@prisma/client/runtime/client";
import { isKnownBrowserSql } from "../known-browsers";
import { lockAccount } from "../lock";
import { mayUsePassword } from "./allowed";
import { addressOfLogin } from "./directory";
import { guess, type Account, type Checked, type Password, type PasswordRefusal } from "./guesses";
import { hashPassword, passwordMatches } from "./hashes";
import { importedPasswordMatches } from "./imported";
import { pepperFor } from "./peppers";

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
      return guess(ctx, account, name, password, (user, reading, giveBack) =>
        tryInDirectory(ctx, user, reading, giveBack),
      );
    email = account.email;
  }
  // Taking the guess inside the slot keeps a burst of right passwords from using up the budget while they wait.
  return ctx.hashing.inTurn(async () => {
    const account = await accountAt(ctx, email);
    return guess(ctx, account, name, password, (user, reading) => tryHash(ctx, { ...account, user }, reading));
  });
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
