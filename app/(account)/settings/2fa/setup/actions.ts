"use server";

import { personIn } from "@/lib/accounts/sessions/sessions";
import { registrationOptions } from "@/lib/factors/passkeys/registration";
import { discardPendingKey } from "@/lib/factors/totp/pending-keys";
import { actingAs } from "@/lib/platform/context";
import { accepted, refused } from "@/lib/platform/outcome";
import { routes, withQuery } from "@/lib/platform/routes";
import { acknowledgeBackupCodes } from "@/lib/self-service/backup-codes";
import { confirmKey, confirmPasskey } from "@/lib/self-service/enrolment";
import type { CurrentSession } from "@/lib/sign-in/current-session";
import { leaveTeam } from "@/lib/teams/members";
import { liftOwnMandates } from "@/lib/teams/policy";
import { findMember } from "@/lib/teams/roles";
import { concludeFor } from "@/lib/web/forms/arrival";
import { conclude, explain, field, fields, type FormState, type PromptOptions } from "@/lib/web/forms/forms";
import { translator } from "@/lib/web/language/language";
import { queryParameter, requestedNext } from "@/lib/web/request/request";
import { signOutBrowser } from "@/lib/web/session/auth";
import { requireEnrolment, requireSession } from "@/lib/web/session/session-guards";
import { wordsFor } from "@/lib/web/wording";
import { type ArrivalKey, arriving } from "@/lib/web/wording/arrivals";
import type { PublicKeyCredentialCreationOptionsJSON } from "@simplewebauthn/browser";
import { refresh, revalidatePath } from "next/cache";
import { redirect } from "next/navigation";

export async function confirmCode(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, session } = await requireEnrolment(form);
  const values = fields(form, "name", "replaces");
  const outcome = await confirmKey(ctx, session, field(form, "code"), values);
  if (outcome.ok) return afterEnrolling(session, values.replaces ? "replaced" : "app-added");
  if (outcome.code === "key-expired") refresh();
  return explain(outcome, values);
}

export async function newPasskeyOptions(): Promise<PromptOptions<PublicKeyCredentialCreationOptionsJSON>> {
  const { ctx, session } = await requireEnrolment();
  const outcome = await registrationOptions(ctx, session, session.standing === "recovering");
  return outcome.ok ? { options: outcome.options } : { error: wordsFor(await translator(), outcome) };
}

export async function savePasskey(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, session } = await requireEnrolment(form);
  const outcome = await confirmPasskey(ctx, session, field(form, "passkey"));
  return outcome.ok ? afterEnrolling(session, "passkey-added") : explain(outcome);
}

/** A first factor goes on to the backup codes. */
async function afterEnrolling({ enrolled, standing }: CurrentSession, notice: ArrivalKey): Promise<never> {
  const next = await nextAfterSetup();
  if (!enrolled || standing === "recovering") redirect(withQuery(routes.setup, { next }));
  redirect(next ?? arriving(routes.security, notice));
}

export async function startOver(): Promise<FormState> {
  const { ctx, session } = await requireEnrolment();
  await discardPendingKey(ctx, session);
  redirect(
    withQuery(routes.setup, {
      replace: await queryParameter("replace"),
      next: await nextAfterSetup(),
    }),
  );
}

export async function acknowledgeCodes(_: FormState, form: FormData): Promise<FormState> {
  // Confirming a first set in another tab signs the browser out.
  const { ctx, session } = await requireSession({
    alsoAdmit: ["must-save-codes"],
    ifEnded: { notice: "codes-unconfirmed", next: nextAfterSetup },
  });
  if (!field(form, "acknowledged")) return explain(refused("not-acknowledged"));
  const outcome = await acknowledgeBackupCodes(ctx, session, field(form, "set"));
  if (!outcome.ok && session.codesSaved) redirect(arriving(routes.security, "codes-saved-elsewhere"));
  if (!outcome.ok) {
    refresh();
    return explain(outcome);
  }
  // Next would otherwise keep the page with the codes for the back button.
  revalidatePath(routes.setup);
  if (!outcome.signedOut)
    redirect(
      (await nextAfterSetup()) ?? arriving(routes.security, outcome.renewed ? "codes-saved" : "first-codes-saved"),
    );
  await signOutBrowser();
  return concludeFor(
    accepted(session.user),
    session.hasPasskey ? "passkey-enrolled" : "enrolled",
    routes.login,
    await nextAfterSetup(),
  );
}

/** The way out for a member who can't meet a team's requirement. A recovery has passed no challenge, and gets none. */
export async function leaveHoldingTeam(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, session } = await requireEnrolment(form);
  const member =
    session.standing === "must-enrol" &&
    (await findMember(ctx, { userId: session.user.id, teamId: field(form, "team") }));
  if (!member) return explain(refused("no-such-member"));
  const acting = actingAs(ctx, personIn(session, "team"));
  if (field(form, "choice") === "lift")
    return conclude(
      await liftOwnMandates(acting, member),
      (await nextAfterSetup()) ?? arriving(routes.team(member.team.slug), "saved"),
    );
  return conclude(await leaveTeam(acting, member), (await nextAfterSetup()) ?? arriving(routes.teams, "team-left"));
}

/** Someone who was on their way to set up a factor has now arrived, and must not be sent to set up another. */
async function nextAfterSetup(): Promise<string | undefined> {
  const next = await requestedNext();
  return [routes.setup, routes.addPasskey].some((page) => next?.startsWith(page)) ? undefined : next;
}
