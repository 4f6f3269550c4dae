"use server";

import { discardMail, retryAllMail, retryMail, sendTestMail } from "@/lib/operator/unsent-mail";
import { routes } from "@/lib/platform/routes";
import { readable } from "@/lib/platform/text/email";
import { type FormState, conclude, field } from "@/lib/web/forms/forms";
import { requireOperatorStepUp } from "@/lib/web/session/session-guards";
import { arriving } from "@/lib/web/wording/arrivals";

export async function retry(_: FormState, form: FormData): Promise<FormState> {
  const { ctx } = await requireOperatorStepUp(form);
  return conclude(await retryMail(ctx, field(form, "mail")), arriving(routes.adminMail, "mail-retried"));
}

export async function retryAll(_: FormState, form: FormData): Promise<FormState> {
  const { ctx } = await requireOperatorStepUp(form);
  return conclude(await retryAllMail(ctx), arriving(routes.adminMail, "mail-retried"));
}

export async function discard(_: FormState, form: FormData): Promise<FormState> {
  const { ctx } = await requireOperatorStepUp(form);
  return conclude(await discardMail(ctx, field(form, "mail")), arriving(routes.adminMail, "saved"));
}

export async function tryMail(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, session } = await requireOperatorStepUp(form);
  await sendTestMail(ctx, session.user.email);
  return {
    success: {
      text: `A test mail is on its way to ${readable(session.user.email)}. If it fails, it is listed below when you load this page again.`,
    },
  };
}
