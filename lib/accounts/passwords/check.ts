import { recordAttemptSql } from "@/lib/platform/audit/attempts";
import { MINUTE } from "@/lib/platform/clock";
import type { Context, Transaction } from "@/lib/platform/context";
import { USER_COLUMNS } from "@/lib/platform/database/columns";
import { selectRows } from "@/lib/platform/database/direct";
import { writeTogether } from "@/lib/platform/database/writes";
import type { User } from "@/lib/platform/generated/client";
import { returnQuotaSql, takeQuota, type Quota } from "@/lib/platform/limits/quota";
import { accepted, refused, type Outcome } from "@/lib/platform/outcome";
import { normalizeEmail, parseEmail } from "@/lib/platform/text/email";
import { sqltag } from "@prisma/client/runtime/client";
import { isKnownBrowserSql } from "../known-browsers";
import { lockAccount } from "../lock";
import { hashPassword, passwordMatches } from "./hashes";
import { importedPasswordMatches } from "./imported";
import { pepperFor } from "./peppers";

export type PasswordRefusal = "password-wrong" | "password-capped" | "email-not-ascii" | "busy";

/** Every check of a typed password goes through here. An address with no account gets the same work and answers. */
export async function checkPassword(
  ctx: Context,
  typedEmail: string,
  password: string,
): Promise<Outcome<PasswordRefusal, { user: User }>> {
  const parsed = parseEmail(typedEmail);
  if (!parsed.ok && parsed.code === "email-not-ascii") return refused(parsed.code);
  const email = normalizeEmail(typedEmail);
  // Taking the guess inside the slot keeps a burst of right passwords from using up the budget while they wait.
  return ctx.hashing.inTurn(async () => {
    const { user, knownBrowser } = await accountAt(ctx, email);
    const budget = budgetFor(email, user, knownBrowser ? ctx.client.browserToken : null);
    const outcome = await guess(ctx, budget, user, password);
    const attempt = recordAttemptSql(ctx, user?.id ?? null, "password", outcome);
    await writeTogether(ctx, attempt, ...(outcome.ok ? [returnQuotaSql(budget)] : []));
    return outcome;
  });
}

async function accountAt(ctx: Context, email: string): Promise<{ user: User | null; knownBrowser: boolean }> {
  const [row] = await selectRows<User & { knownBrowser: boolean }>(
    ctx,
    sqltag`SELECT ${USER_COLUMNS}, ${isKnownBrowserSql(ctx, "u")} AS "knownBrowser" FROM "User" u WHERE email = ${email}`,
  );
  return { user: row ?? null, knownBrowser: row?.knownBrowser ?? false };
}

/**
 * All unknown browsers share one budget and each known one has its own, so a stranger cannot spend the owner's.
 * A new password gets a new budget, since guesses at the old one say nothing about it.
 */
function budgetFor(email: string, user: User | null, knownBrowser: string | null): Quota {
  return {
    name: `password:${knownBrowser ?? "unknown"}:${email}:${user?.passwordHash}`,
    limit: 10,
    windowMs: 15 * MINUTE,
  };
}

async function guess(
  ctx: Context,
  budget: Quota,
  user: User | null,
  password: string,
): Promise<Outcome<PasswordRefusal, { user: User }>> {
  const taken = await takeQuota(ctx, budget);
  if (!taken.ok) return refused("password-capped", taken);
  const current = user?.passwordImported ? await upgradeIfRight(ctx, user, password) : user;
  if (!(await passwordMatches(current?.passwordHash, password)) || !current) return refused("password-wrong");

  return accepted({ user: current });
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
