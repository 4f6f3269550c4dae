import type { Authentication } from "@/lib/accounts/authentication";
import { authenticate } from "@/lib/accounts/authentication";
import type { FirstProof, FirstProofRefusal } from "@/lib/accounts/first-proof";
import { checkFirstProof, firstProofIn } from "@/lib/accounts/first-proof";
import { spendLink } from "@/lib/accounts/links";
import { asSession } from "@/lib/accounts/lock";
import { renewProof, type Ticket } from "@/lib/accounts/sessions/sessions";
import type { Context, Transaction } from "@/lib/platform/context";
import { accepted, refused, type Outcome } from "@/lib/platform/outcome";
import type { CurrentSession } from "@/lib/sign-in/current-session";
import { isAuthenticated, lacksOnly } from "@/lib/sign-in/standing";
import { wayIn } from "@/lib/sign-in/way-in";
import { answerIn, proveFactor, type Answer, type FactorRefusal } from "./prove-factor";

export const byStepUp = wayIn((ctx, { held, field }) =>
  field("alone")
    ? addFactor(ctx, held?.session, answerIn(field))
    : stepUp(ctx, held?.session, firstProofIn(field), answerIn(field)),
);

/** For someone who has just given their password. The proof stays as old as that, so it is fresh for no longer. */
export async function addFactor(
  ctx: Context,
  session: CurrentSession | undefined,
  answer: Answer,
): Promise<Outcome<FirstProofRefusal | FactorRefusal | "first-step-old", Ticket>> {
  if (!session || !isAuthenticated(session)) return refused("session-ended");
  if (!lacksOnly(ctx, session, answer.kind)) return refused("first-step-old");
  return proveFactor(ctx, session, answer, async (tx, proved) =>
    accepted(await renewProof(tx, session, { ...proved, provedAt: session.provedAt })),
  );
}

/** The password or its stand-in comes first, so a stolen cookie alone can neither test codes nor lock them. */
export async function stepUp(
  ctx: Context,
  session: CurrentSession | undefined,
  first: FirstProof,
  answer: Answer,
): Promise<Outcome<FirstProofRefusal | FactorRefusal, Ticket>> {
  if (!session || !isAuthenticated(session)) return refused("session-ended");
  const checked = await checkFirstProof(ctx, session.user, first, "step-up");
  if (!checked.ok) return checked;

  const { method, reauth } = checked;
  const renew = async (tx: Transaction, proved: Authentication): Promise<Outcome<"reauth-dead", Ticket>> =>
    reauth && !(await spendLink(tx, reauth)) ? refused("reauth-dead") : accepted(await renewProof(tx, session, proved));
  if (session.enrolled) return proveFactor(ctx, { ...session, methods: [method] }, answer, renew);
  return asSession(ctx, session, async (tx, user) => {
    const outcome = authenticate(tx, user, [method]);
    return outcome.ok ? renew(tx, outcome.proved) : outcome;
  });
}
