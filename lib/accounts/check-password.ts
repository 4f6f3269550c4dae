import { recordAttempt } from "@/lib/audit/attempts";
import { returnAllowance, takeAllowance, type Allowance } from "@/lib/platform/allowance";
import { MINUTE } from "@/lib/platform/clock";
import type { Context } from "@/lib/platform/context";
import type { User } from "@/lib/platform/generated/client";
import { accepted, refused, type Outcome } from "@/lib/platform/outcome";
import { normalizeEmail } from "./email";
import { isKnownBrowser } from "./known-browsers";
import { passwordMatches } from "./passwords";

export type PasswordRefusal = "password-wrong" | "password-capped" | "busy";

/** Every check of a typed password goes through here. An address with no account gets the same work and answers. */
export function checkPassword(
  ctx: Context,
  typedEmail: string,
  password: string,
): Promise<Outcome<PasswordRefusal, { user: User }>> {
  const email = normalizeEmail(typedEmail);
  // Taking the guess inside the slot keeps a burst of right passwords from using up the budget while they wait.
  return ctx.hashing.inTurn(async () => {
    const user = await ctx.db.user.findUnique({ where: { email } });
    const outcome = await guess(ctx, await budgetFor(ctx, email), user, password);
    await recordAttempt(ctx, user?.id ?? null, "password", outcome);
    return outcome;
  });
}

/** All unknown browsers share one budget and each known one has its own, so a stranger cannot spend the owner's. */
async function budgetFor(ctx: Context, email: string): Promise<Allowance> {
  const browser = (await isKnownBrowser(ctx, email)) ? ctx.client.browserToken : "unknown";
  return { name: `password:${browser}:${email}`, limit: 10, windowMs: 15 * MINUTE };
}

async function guess(
  ctx: Context,
  budget: Allowance,
  user: User | null,
  password: string,
): Promise<Outcome<PasswordRefusal, { user: User }>> {
  const taken = await takeAllowance(ctx, budget);
  if (!taken.ok) return refused("password-capped", taken);
  if (!(await passwordMatches(user?.passwordHash, password)) || !user) return refused("password-wrong");
  await returnAllowance(ctx, budget);
  return accepted({ user });
}
