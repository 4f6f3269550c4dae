import { asSession } from "@/lib/accounts/lock";
import { checkOwnPassword, type OwnPasswordRefusal } from "@/lib/accounts/passwords/check";
import { renewProof, type Ticket } from "@/lib/accounts/sessions/sessions";
import { before, MINUTE } from "@/lib/platform/clock";
import type { Context } from "@/lib/platform/context";
import { accepted, refused, type Outcome } from "@/lib/platform/outcome";
import { proveFactor, type Answer, type FactorRefusal } from "./prove-factor";
import type { CurrentSession } from "./standing";

/** A sign-in counts as a step-up, if it proved a factor or the account has none. */
export function isRecent(ctx: Context, session: CurrentSession, minutes: number = ctx.config.STEP_UP_MINUTES): boolean {
  return (session.factor !== null || !session.enrolled) && session.provedAt > before(ctx.clock(), minutes * MINUTE);
}

/** Someone who came in by backup code has an app to install first, and must not have to spend a second code for that. */
export function isRecentEnoughToEnrol(ctx: Context, session: CurrentSession): boolean {
  const { STEP_UP_MINUTES, PENDING_KEY_MINUTES } = ctx.config;
  return isRecent(ctx, session, STEP_UP_MINUTES + (session.factor === "backup-code" ? PENDING_KEY_MINUTES : 0));
}

/** The password comes first, so a stolen cookie alone can neither test codes nor lock them. */
export async function stepUp(
  ctx: Context,
  session: CurrentSession | undefined,
  password: string,
  answer: Answer,
): Promise<Outcome<OwnPasswordRefusal | FactorRefusal, Ticket>> {
  if (!session || session.standing === "pending" || session.standing === "recovering") return refused("session-ended");
  const checked = await checkOwnPassword(ctx, session.user, password);
  if (!checked.ok) return checked;

  if (session.enrolled) return proveFactor(ctx, session, answer, (tx) => renewProof(tx, session, answer.kind));
  return asSession(ctx, session, async (tx) => accepted(await renewProof(tx, session, null)));
}
