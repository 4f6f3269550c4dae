// The guards of Sallyport's own pages and actions. Unlike the public ones they expose the core's context.
import { newsIn, savePreferences } from "@/lib/accounts/preferences";
import { personIn, wasSucceeded } from "@/lib/accounts/sessions/sessions";
import { siteRoleOf } from "@/lib/accounts/site-roles";
import type { MissingStep } from "@/lib/apps/access";
import type { SiteRole } from "@/lib/platform/actor";
import { actingAs, type Context } from "@/lib/platform/context";
import { unlessOutage } from "@/lib/platform/database/outage";
import type { Team } from "@/lib/platform/generated/client";
import { accepted, type Refusal } from "@/lib/platform/outcome";
import { routes, withQuery } from "@/lib/platform/routes";
import { cleanField } from "@/lib/platform/text/typed";
import { urgencyOf } from "@/lib/policy/mandates/reminders";
import type { CurrentSession } from "@/lib/sign-in/current-session";
import type { Standing } from "@/lib/sign-in/standing";
import { isAuthenticated, isRecent, isRecentEnoughToEnrol, stepToSecondFactor } from "@/lib/sign-in/standing";
import { atLeast, findMember, type Member, type Role } from "@/lib/teams/roles";
import { draftIsSent, wayBack } from "@/lib/web/forms/drafts";
import { browserPreferences } from "@/lib/web/language/browser-language";
import { readClaims } from "@/lib/web/request/cookies";
import { destination, worthCarrying } from "@/lib/web/request/destination";
import {
  admitAddress,
  attemptFromAddress,
  currentSession,
  requestContext,
  requestedNext,
  requestUrl,
} from "@/lib/web/request/request";
import { loginPath, type ArrivalKey } from "@/lib/web/wording/arrivals";
import { headers } from "next/headers";
import { notFound, redirect } from "next/navigation";

export interface Guarded {
  ctx: Context;
  session: CurrentSession;
}

export interface InConsole extends Guarded {
  role: SiteRole;
}

export interface InTeam extends Guarded {
  member: Member;
  team: Team;
}

interface Admission {
  alsoAdmit?: Standing[];
  form?: FormData;
  /** For a page that is of no use after a new sign-in: what to say, and where to lead in its place. */
  ifEnded?: { notice: ArrivalKey; next(): Promise<string | undefined> };
}

/** Only a fully signed-in session passes, and those with any of the standings named. What `form` holds is kept for anyone else. */
export async function requireSession({ alsoAdmit = [], form, ifEnded }: Admission = {}): Promise<Guarded> {
  const session = await sessionFor(form);
  if (session && ["full", ...alsoAdmit].includes(session.standing)) return admit(session, form);
  if (!session && ifEnded) redirect(loginPath(ifEnded.notice, await ifEnded.next()));
  const back = await wayBack(form);
  redirect(session ? nextStep(session, back) : loginPath(await whySignedOut("session-ended"), back));
}

/** A form that a script sent stays on its page if this throws, where a redirect to the outage's page would lose it. */
async function sessionFor(form: FormData | undefined): Promise<CurrentSession | undefined> {
  return form && (await headers()).has("next-action") ? currentSession() : optionalSession();
}

async function admit(session: CurrentSession, form: FormData | undefined): Promise<Guarded> {
  if (form) await draftIsSent();
  const ctx = await requestContext(session);
  const news = isAuthenticated(session) && newsIn(await browserPreferences(), session);
  if (news) await savePreferences(ctx, session.user.id, news);
  return { ctx, session };
}

/** Without a script, a double click sends a form twice. The browser drops the first answer, and the new cookie with it. */
async function whySignedOut(otherwise: ArrivalKey): Promise<ArrivalKey | undefined> {
  const claims = await readClaims();
  if (!claims) return undefined;
  return claims.userId && (await wasSucceeded(await requestContext(), claims.userId, claims.token))
    ? "sent-twice"
    : otherwise;
}

/** For a sensitive change: the password and the second factor must have been proved within STEP_UP_MINUTES. */
export async function requireStepUp(form?: FormData): Promise<Guarded> {
  return steppedUp(await requireSession({ form }), form);
}

async function steppedUp<Passed extends Guarded>(guarded: Passed, form: FormData | undefined): Promise<Passed> {
  if (!isRecent(guarded.ctx, guarded.session)) await redirectToStepUp(form);
  return guarded;
}

/** For setting up a factor. A recovery, and codes that are still to be saved, need no further proof. */
export async function requireEnrolment(step?: "or saving codes" | FormData): Promise<Guarded> {
  const form = step instanceof FormData ? step : undefined;
  const guarded = await requireSession({ alsoAdmit: ["recovering", "must-enrol", "must-save-codes"], form });
  const { ctx, session } = guarded;
  if (session.standing === "must-save-codes" && step !== "or saving codes")
    redirect(nextStep(session, await requestedNext()));
  if (["full", "must-enrol"].includes(session.standing) && !isRecentEnoughToEnrol(ctx, session))
    await redirectToStepUp(form);
  return guarded;
}

/** For looking at the console. To anyone with none of these roles it does not exist. `form` is only kept, as by `requireSession`. */
export async function requireSiteRole(roles: readonly SiteRole[], form?: FormData): Promise<InConsole> {
  const { ctx, session } = await requireSession({ form });
  const role = siteRoleOf(session);
  if (!role || !roles.includes(role)) notFound();
  const step = stepToSecondFactor(session);
  if (step === "enrol") redirect(withQuery(routes.setup, { notice: "operator-needs-2fa", next: await wayBack() }));
  if (step === "step-up" || !session.inUsualTime) await redirectToStepUp(form);
  return { ctx: actingAs(ctx, personIn(session, role)), session, role };
}

export function requireOperator(form?: FormData): Promise<InConsole> {
  return requireSiteRole(["operator"], form);
}

/** For changing anything there. */
export async function requireOperatorStepUp(form: FormData): Promise<InConsole> {
  return steppedUp(await requireOperator(form), form);
}

/** For what the help desk may do too. */
export async function requireHelperStepUp(form: FormData): Promise<InConsole> {
  return steppedUp(await requireSiteRole(["operator", "help-desk"], form), form);
}

/** For looking at a team. To a stranger, or a member whose role is too low, it does not exist. */
export async function requireTeam(slug: string, least: Role, form?: FormData): Promise<InTeam> {
  const { ctx, session } = await requireSession({ form });
  // Links that were mailed before a change of short name lead on.
  const team = { OR: [{ slug: cleanField(slug) }, { formerSlugs: { has: cleanField(slug) } }] };
  const member = await findMember(ctx, { userId: session.user.id, team });
  if (!member || !atLeast(member.role, least)) notFound();
  return { ctx: actingAs(ctx, personIn(session, "team")), session, member, team: member.team };
}

/** For changing it. */
export async function requireTeamStepUp(slug: string, least: Role, form: FormData): Promise<InTeam> {
  return steppedUp(await requireTeam(slug, least, form), form);
}

/** Where someone takes the step that an app or a guard still asks of them. */
export function pathToStep(step: MissingStep, next: string | undefined): string {
  if (step === "enrol") return withQuery(routes.setup, { notice: "app-needs-2fa", next });
  if (step === "add-passkey") return withQuery(routes.addPasskey, { notice: "app-needs-passkey", next });
  return withQuery(routes.stepUp, { with: step === "use-passkey" ? "passkey" : undefined, next });
}

async function redirectToStepUp(form: FormData | undefined): Promise<never> {
  redirect(withQuery(routes.stepUp, { next: await wayBack(form) }));
}

/** For the challenge and the recovery pages. A tab left open on it goes on into the app if another tab has passed it meanwhile. */
export async function requirePendingSignIn(form?: FormData): Promise<Guarded & { next: string | undefined }> {
  const session = await sessionFor(form);
  const next = await requestedNext();
  if (!session) {
    const back = isRecoveryPage((await requestUrl()).path) ? await wayBack(form) : next;
    redirect(loginPath(await whySignedOut("timed-out"), back));
  }
  if (session.standing !== "pending") redirect(nextStep(session, next));
  return { ...(await admit(session, form)), next };
}

/** For an override's code, which a dormant account needs too. */
export async function requireFirstStep(): Promise<void> {
  if ((await optionalSession())?.standing !== "dormant") await requirePendingSignIn();
}

function isRecoveryPage(path: string | undefined): path is string {
  return [routes.recovery, routes.review].some((page) => page === path?.split("?")[0]);
}

/** For an action that anyone may call. It counts against the caller's address if it fails, and always if it `mails` a link. */
export async function admitPublicForm<Result extends { ok: boolean }>(
  work: (ctx: Context) => Result | Promise<Result>,
  { mails = false } = {},
): Promise<Result | Refusal<"flood" | "unavailable" | "disk-full">> {
  const ctx = await requestContext();
  const admitted = mails ? await admitAddress(ctx) : accepted();
  if (!admitted.ok) return admitted;
  const attempt = async (): Promise<Result> => work(ctx);
  return mails ? unlessOutage(ctx, attempt) : attemptFromAddress(ctx, attempt);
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
    const ctx = await requestContext();
    await unlessOutage(ctx, () => Promise.reject(err));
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
  if (standing === "full" || (standing === "pending" && isRecoveryPage(next))) return destination(next);
  const step = standing === "pending" ? routes.challenge : standing === "dormant" ? routes.dormant : routes.setup;
  return withQuery(step, { next: worthCarrying(next) });
}
