import { rememberBrowser } from "@/lib/accounts/known-browsers";
import type { Context } from "@/lib/platform/context";
import { refused, type Outcome } from "@/lib/platform/outcome";
import { endSession, startSession, type Ticket } from "@/lib/sessions/sessions";
import { proveFactor, type Answer, type FactorRefusal } from "./prove-factor";
import type { CurrentSession } from "./standing";

/** The second door. The pending session is ended, not upgraded, so a copy of its cookie gains nothing. */
export async function passChallenge(
  ctx: Context,
  pending: CurrentSession | undefined,
  answer: Answer,
): Promise<Outcome<FactorRefusal, Ticket>> {
  if (pending?.standing !== "pending") return refused("session-ended");

  return proveFactor(ctx, pending, answer, async (tx) => {
    await endSession(tx, pending);
    await rememberBrowser(tx, pending.user.id);
    return startSession(tx, pending.user, "full", answer.kind);
  });
}
