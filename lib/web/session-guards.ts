// The guards of Sallyport's own pages and actions. Unlike the public ones they expose the core's context.
import { actingAs, type Context } from "@/lib/platform/context";
import { isReachable } from "@/lib/platform/database";
import { accepted, refused, type Outcome } from "@/lib/platform/outcome";
import { routes, withQuery } from "@/lib/platform/routes";
import type { CurrentSession, Standing } from "@/lib/sign-in/standing";
import { isRecent, isRecentEnoughToEnrol } from "@/lib/sign-in/step-up";
import { notFound, redirect } from "next/navigation";
import { readSessionToken } from "./cookies";
import { destination, worthCarrying } from "./destination";
import { admitAddress, currentSession, requestContext, requestedNext, requestUrl } from "./request";
import { loginPath } from "./wording/arrivals";

export interface Guarded {
  ctx: Context;
  session: CurrentSession;
}

/** Only a fully signed-in session passes, and those with any of the standings named. */
export async function requireSession(...alsoAdmit: Standing[]): Promise<Guarded> {
  const session = await optionalSession();
  if (session && ["full", ...alsoAdmit].includes(session.standing)) return { ctx: await requestContext(), session };

  const { path } = await requestUrl();
  if (session) redirect(nextStep(session, path));
  redirect(loginPath((await readSessionToken()) ? "session-ended" : undefined, path));
}

/** For a sensitive change: the password and the second factor must have been proved within STEP_UP_MINUTES. */
export async function requireRecentSession(): Promise<Guarded> {
  const guarded = await requireSession();
  if (!isRecent(guarded.ctx, guarded.session)) await redirectToStepUp();
  return guarded;
}

/** For setting up a factor. A recovery's grant and codes that are still to be saved need no further proof. */
export async function requireEnrolment(): Promise<Guarded> {
  const guarded = await requireSession("recovering", "must-save-codes");
  const { ctx, session } = guarded;
  if (session.standing === "full" && !isRecentEnoughToEnrol(ctx, session)) await redirectToStepUp();
  return guarded;
}

/** For the console. To anyone else it does not exist. Changes there need `"recent"`. */
export async function requireOperator(proof?: "recent"): Promise<Guarded> {
  const { ctx, session } = await requireSession();
  if (!session.operator) notFound();
  if (!session.enrolled) redirect(withQuery(routes.setup, { notice: "operator-needs-2fa", next: routes.admin }));
  if (!session.factor || (proof && !isRecent(ctx, session))) await redirectToStepUp();
  return { ctx: actingAs(ctx, `${session.user.email} (operator)`), session };
}

export async function redirectToStepUp(): Promise<never> {
  redirect(withQuery(routes.stepUp, { next: (await requestUrl()).path }));
}

/** For the challenge. A tab left open on it goes on into the app if another tab has passed it meanwhile. */
export async function requirePendingSignIn(): Promise<Guarded & { next: string | undefined }> {
  const session = await optionalSession();
  const next = await requestedNext();
  if (!session) redirect(loginPath((await readSessionToken()) ? "timed-out" : undefined, next));
  if (session.standing !== "pending") redirect(nextStep(session, next));
  return { ctx: await requestContext(), session, next };
}

/** For an action that anyone may call: it counts against the caller's address. */
export async function admitPublicForm(): Promise<Outcome<"flood" | "unavailable", { ctx: Context }>> {
  const ctx = await requestContext();
  const admitted = await admitAddress(ctx);
  if (!admitted.ok) return admitted;
  return (await isReachable(ctx.pool)) ? accepted({ ctx }) : refused("unavailable");
}

/** For public pages that differ for someone signed in. */
export function optionalSession(): Promise<CurrentSession | undefined> {
  return orUnavailable(currentSession());
}

/** Next's error page needs JavaScript, so a failed look-up goes to a page of our own that says what is wrong. */
export async function orUnavailable<Result>(lookUp: Promise<Result>): Promise<Result> {
  try {
    return await lookUp;
  } catch (err) {
    const { log, pool } = await requestContext();
    if (await isReachable(pool)) throw err;
    log.error({ err }, "the database is unreachable");
    redirect(withQuery(routes.unavailable, { next: (await requestUrl()).path }));
  }
}

/** For an action that has just signed someone in. */
export async function redirectOnward(next: string | undefined): Promise<never> {
  const session = await optionalSession();
  redirect(session ? nextStep(session, next) : loginPath("session-ended", next));
}

/** Where a session belongs that is on its way to `next`. */
export function nextStep({ standing }: Pick<CurrentSession, "standing">, next: string | undefined): string {
  if (standing === "full") return destination(next);
  return withQuery(standing === "pending" ? routes.challenge : routes.setup, { next: worthCarrying(next) });
}
