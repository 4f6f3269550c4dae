"use server";

import { requestPasswordReset } from "@/lib/self-service/password";
import { mailed } from "@/lib/web/forms/arrival";
import { field, fields, type FormState } from "@/lib/web/forms/forms";
import { admitPublicForm } from "@/lib/web/session/session-guards";

export async function sendResetLink(_: FormState, form: FormData): Promise<FormState> {
  const outcome = await admitPublicForm((ctx) => requestPasswordReset(ctx, field(form, "email")), { mails: true });
  return mailed(outcome, fields(form, "email"));
}
