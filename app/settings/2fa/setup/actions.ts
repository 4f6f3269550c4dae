"use server";

import { refused } from "@/lib/platform/outcome";
import { routes, withQuery } from "@/lib/platform/routes";
import { acknowledgeBackupCodes } from "@/lib/security/backup-codes";
import { confirmKey } from "@/lib/security/enrolment";
import { discardPendingKey } from "@/lib/totp/pending-keys";
import { signOutBrowser } from "@/lib/web/auth";
import { explain, field, type FormState } from "@/lib/web/forms";
import { requestedNext } from "@/lib/web/request";
import { requireEnrolment, requireSession } from "@/lib/web/session-guards";
import { arriving, loginPath } from "@/lib/web/wording/arrivals";
import { refresh, revalidatePath } from "next/cache";
import { redirect } from "next/navigation";

export async function confirmCode(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, session } = await requireEnrolment();
  const outcome = await confirmKey(ctx, session, field(form, "code"));
  if (outcome.ok && session.enrolled && session.standing === "full") redirect(arriving(routes.security, "replaced"));
  if (outcome.ok) redirect(withQuery(routes.setup, { next: await requestedNext() }));
  if (outcome.code === "key-expired") refresh();
  return explain(outcome);
}

export async function startOver(): Promise<FormState> {
  const { ctx, session } = await requireEnrolment();
  await discardPendingKey(ctx, session);
  redirect(withQuery(routes.setup, { notice: "new-key", next: await requestedNext() }));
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
  if (!outcome.signedOut) redirect(arriving(routes.security, "codes-saved"));
  await signOutBrowser();
  redirect(loginPath("enrolled", await requestedNext()));
}
