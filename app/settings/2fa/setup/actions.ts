"use server";

import { registrationOptions } from "@/lib/passkeys/registration";
import { refused } from "@/lib/platform/outcome";
import { routes, withQuery } from "@/lib/platform/routes";
import { acknowledgeBackupCodes } from "@/lib/security/backup-codes";
import { confirmKey, confirmPasskey } from "@/lib/security/enrolment";
import type { CurrentSession } from "@/lib/sign-in/standing";
import { discardPendingKey } from "@/lib/totp/pending-keys";
import { signOutBrowser } from "@/lib/web/auth";
import type { PromptOptions } from "@/lib/web/forms";
import { explain, field, fields, type FormState } from "@/lib/web/forms";
import { queryParameter, requestedNext } from "@/lib/web/request";
import { requireEnrolment, requireSession } from "@/lib/web/session-guards";
import { wordsFor } from "@/lib/web/wording";
import type { ArrivalKey } from "@/lib/web/wording/arrivals";
import { arriving, loginPath } from "@/lib/web/wording/arrivals";
import type { PublicKeyCredentialCreationOptionsJSON } from "@simplewebauthn/server";
import { refresh, revalidatePath } from "next/cache";
import { redirect } from "next/navigation";

export async function confirmCode(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, session } = await requireEnrolment();
  const values = fields(form, "name", "replaces");
  const outcome = await confirmKey(ctx, session, field(form, "code"), values);
  if (outcome.ok) return afterEnrolling(session, values.replaces ? "replaced" : "factor-added");
  if (outcome.code === "key-expired") refresh();
  return explain(outcome, values);
}

export async function newPasskeyOptions(): Promise<PromptOptions<PublicKeyCredentialCreationOptionsJSON>> {
  const { ctx, session } = await requireEnrolment();
  const outcome = await registrationOptions(ctx, session, session.standing === "recovering");
  return outcome.ok ? { options: outcome.options } : { error: wordsFor(outcome) };
}

export async function savePasskey(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, session } = await requireEnrolment();
  const outcome = await confirmPasskey(ctx, session, field(form, "passkey"));
  return outcome.ok ? afterEnrolling(session, "factor-added") : explain(outcome);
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
      notice: "new-key",
      replace: await queryParameter("replace"),
      next: await nextAfterSetup(),
    }),
  );
}

export async function acknowledgeCodes(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, session } = await requireSession("must-save-codes");
  if (!field(form, "acknowledged")) return explain(refused("not-acknowledged"));
  const outcome = await acknowledgeBackupCodes(ctx, session, field(form, "set"));
  if (!outcome.ok) {
    refresh();
    return explain(outcome);
  }
  // Next would otherwise keep the page with the codes for the back button.
  revalidatePath(routes.setup);
  if (!outcome.signedOut) redirect((await nextAfterSetup()) ?? arriving(routes.security, "codes-saved"));
  await signOutBrowser();
  redirect(loginPath(session.hasPasskey ? "passkey-enrolled" : "enrolled", await nextAfterSetup()));
}

/** Someone who was on their way to set up a factor has now arrived, and must not be sent to set up another. */
async function nextAfterSetup(): Promise<string | undefined> {
  const next = await requestedNext();
  return [routes.setup, routes.addPasskey].some((page) => next?.startsWith(page)) ? undefined : next;
}
