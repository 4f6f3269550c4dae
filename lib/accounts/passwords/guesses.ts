import { recordAttemptSql } from "@/lib/platform/audit/attempts";
import { MINUTE } from "@/lib/platform/clock";
import type { Context } from "@/lib/platform/context";
import { writeTogether } from "@/lib/platform/database/writes";
import type { User } from "@/lib/platform/generated/client";
import { returnQuotaSql, takeQuota, type Quota } from "@/lib/platform/limits/quota";
import { refused, type Outcome } from "@/lib/platform/outcome";
import type { DirectoryRefusal } from "./directory";

// How many passwords may be tried.

export type PasswordRefusal =
  "password-wrong" | "password-capped" | "passwords-off" | "email-not-ascii" | "busy" | DirectoryRefusal;

export type Checked = Outcome<PasswordRefusal, { user: User }>;

/** As it was typed, or for a caller that can't tell where a password ends and a code begins. */
export type Password =
  | string
  | {
      /** The name of a budget apart from the browsers'. */
      budget: string;
      /** Tries each way of reading it until one is not wrong. They cost one guess together. */
      tryReadings(userId: string | undefined, attempt: (reading: string) => Promise<Checked>): Promise<Checked>;
    };

export interface Account {
  email: string;
  user: User | null;
  knownBrowser: boolean;
  passwordsOn: boolean;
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
export async function guess(
  ctx: Context,
  account: Account,
  name: string,
  password: Password,
  look: (user: User | null, reading: string, giveBack: () => void) => Promise<Checked>,
): Promise<Checked> {
  const budget = budgetFor(ctx, account, typeof password === "string" ? undefined : password.budget);
  const read = (attempt: (reading: string) => Promise<Checked>): Promise<Checked> =>
    typeof password === "string" ? attempt(password) : password.tryReadings(account.user?.id, attempt);
  const taken = await takeQuota(ctx, budget);
  let free = false;
  const typed = { ...budget, name: `${budget.name}:${name}` };
  let outcome: Checked = taken.ok
    ? await read((reading) => look(account.user, reading, () => (free = true)))
    : refused("password-wrong");
  if (!outcome.ok && outcome.code === "password-wrong") {
    const counted = await takeQuota(ctx, typed);
    outcome = !counted.ok
      ? refused("password-capped", counted)
      : taken.ok
        ? outcome
        : await read((reading) => look(null, reading, () => undefined));
  }
  const attempt = recordAttemptSql(ctx, account.user?.id ?? null, "password", outcome);
  await writeTogether(ctx, attempt, ...(outcome.ok || free ? [returnQuotaSql(budget)] : []));
  return outcome;
}
