import { startSession } from "@/lib/accounts/sessions/sessions";
import type { Context } from "@/lib/platform/context";
import type { Outcome } from "@/lib/platform/outcome";
import { accepted, refused } from "@/lib/platform/outcome";
import { trustBrowser } from "@/lib/policy/trusted-browsers";
import type { CurrentSession } from "@/lib/sign-in/current-session";
import type { SignedIn } from "@/lib/sign-in/way-in";
import { wayIn } from "@/lib/sign-in/way-in";
import type { Answer, FactorRefusal } from "./prove-factor";
import { answerIn, proveFactor } from "./prove-factor";

export const byChallenge = wayIn((ctx, { held, field, stays }) =>
  passChallenge(ctx, held?.session, answerIn(field), { trust: Boolean(field("trust")), stays }),
);

/** The pending session is ended, not upgraded, so a copy of its cookie gains nothing. */
export async function passChallenge(
  ctx: Context,
  pending: CurrentSession | undefined,
  answer: Answer,
  { trust = false, stays = false } = {},
): Promise<Outcome<FactorRefusal, SignedIn>> {
  if (pending?.standing !== "pending") return refused("session-ended");
  return proveFactor(ctx, pending, answer, async (tx, proved) => {
    // A backup code is for an emergency, perhaps at a borrowed computer.
    const isOwn = answer.kind !== "backup-code";
    const trustToken = trust && isOwn ? await trustBrowser(tx, pending.user) : undefined;
    const basis = { stage: "full", follows: pending, stays: isOwn && (stays || pending.stays) } as const;
    return accepted({ ...(await startSession(tx, proved, basis)), trustToken });
  });
}
