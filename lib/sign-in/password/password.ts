import type { AccountRefusal, Authentication } from "@/lib/accounts/authentication";
import { authenticate } from "@/lib/accounts/authentication";
import { checkPassword, lockCheckedAccount } from "@/lib/accounts/passwords/check";
import type { Password, PasswordRefusal } from "@/lib/accounts/passwords/guesses";
import type { Ticket } from "@/lib/accounts/sessions/sessions";
import type { Context, Transaction } from "@/lib/platform/context";
import { transaction } from "@/lib/platform/context";
import type { Outcome, Refusal } from "@/lib/platform/outcome";
import { accepted, refused } from "@/lib/platform/outcome";
import type { BrowserState } from "@/lib/sign-in/open-session";
import { openSession } from "@/lib/sign-in/open-session";
import { wayIn } from "@/lib/sign-in/way-in";
import { askToConfirm } from "./unconfirmed-address";

type PasswordStepRefusal = PasswordRefusal | AccountRefusal | "too-many-mails";

export const byPassword = wayIn((ctx, request) =>
  signInWithPassword(ctx, request.field("email"), request.field("password"), request),
);

export function signInWithPassword(
  ctx: Context,
  email: string,
  password: string,
  browser: BrowserState = {},
): Promise<Outcome<PasswordStepRefusal, Ticket>> {
  return provePassword(ctx, email, password, async (tx, proved) => accepted(await openSession(tx, proved, browser)));
}

/** Needs no browser. `admit` runs under the account's lock. */
export async function provePassword<Admitted>(
  ctx: Context,
  email: string,
  password: Password,
  admit: (tx: Transaction, proved: Authentication) => Promise<Admitted>,
): Promise<Admitted | Refusal<PasswordStepRefusal>> {
  const checked = await checkPassword(ctx, email, password);
  if (!checked.ok) return checked;
  return transaction(ctx, async (tx) => {
    const user = await lockCheckedAccount(tx, checked.user);
    if (!user) return refused("password-wrong");
    const outcome = authenticate(tx, user, ["password"]);
    if (outcome.ok) return admit(tx, outcome.proved);
    return outcome.code === "address-unconfirmed" ? askToConfirm(tx, user) : outcome;
  });
}
