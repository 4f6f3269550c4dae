// The guards of Sallyport's own pages and actions. Unlike the public ones they expose the core's context.
import { urgencyOf } from "@/lib/mandates/reminders";
import { actingAs, type Context } from "@/lib/platform/context";
import { isReachable } from "@/lib/platform/database";
import type { Team } from "@/lib/platform/generated/client";
import { accepted, refused, type Outcome } from "@/lib/platform/outcome";
import { routes, withQuery } from "@/lib/platform/routes";
import type { CurrentSession, Standing } from "@/lib/sign-in/standing";
import { isRecent, isRecentEnoughToEnrol } from "@/lib/sign-in/step-up";
import type { Member, Role } from "@/lib/teams/roles";
import { atLeast, findMember } from "@/lib/teams/roles";
import { notFound, redirect } from "next/navigation";
import { readSessionToken } from "./cookies";
import { destination, worthCarrying } from "./destination";
import { cleanField } from "./forms";
import { admitAddress, currentSession, requestContext, requestedNext, requestUrl } from "./request";
import { loginPath } from "./wording/arrivals";

export interface Guarded {
  ctx: Context;
  session: CurrentSession;
}

export interface InTeam extends Guarded {
  member: Member;
  team: Team;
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
export async function requireEnrolment(forCodes?: "or saving codes"): Promise<Guarded> {
  const guarded = await requireSession("recovering", "must-enrol", "must-save-codes");
  const { ctx, session } = guarded;
  if (session.standing === "must-save-codes" && !forCodes) redirect(nextStep(session, await requestedNext()));
  if (["full", "must-enrol"].includes(session.standing) && !isRecentEnoughToEnrol(ctx, session))
    await redirectToStepUp();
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

/** For a team's pages and actions. To a stranger, or a member whose role is too low, they do not exist. */
export async function requireTeam(slug: string, least: Role, proof?: "recent"): Promise<InTeam> {
  const { ctx, session } = await requireSession();
  const member = await findMember(ctx, { userId: session.user.id, team: { slug: cleanField(slug) } });
  if (!member || !atLeast(member.role, least)) notFound();
  if (proof && !isRecent(ctx, session)) await redirectToStepUp();
  return { ctx: actingAs(ctx, session.user.email), session, member, team: member.team };
}

async function redirectToStepUp(): Promise<never> {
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
  if (!session) redirect(loginPath("session-ended", next));
  const remind =
    session.standing === "full" &&
    session.deadline &&
    urgencyOf(await requestContext(), session.deadline) === "at-sign-in";
  redirect(remind ? withQuery(routes.reminder, { next: worthCarrying(next) }) : nextStep(session, next));
}

/** Where a session belongs that is on its way to `next`. */
export function nextStep({ standing }: Pick<CurrentSession, "standing">, next: string | undefined): string {
  if (standing === "full") return destination(next);
  return withQuery(standing === "pending" ? routes.challenge : routes.setup, { next: worthCarrying(next) });
}
