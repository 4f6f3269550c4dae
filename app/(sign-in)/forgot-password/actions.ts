"use server";

import { requestPasswordReset } from "@/lib/self-service/password";
import { mailed } from "@/lib/web/forms/arrival";
import { type FormState, explain, fields } from "@/lib/web/forms/forms";
import { requestedNext } from "@/lib/web/request/request";
import { admitPublicForm } from "@/lib/web/session/session-guards";

export async function sendResetLink(_: FormState, form: FormData): Promise<FormState> {
  const admitted = await admitPublicForm();
  const values = fields(form, "email");
  if (!admitted.ok) return explain(admitted, values);
  return mailed(await requestPasswordReset(admitted.ctx, values.email, await requestedNext()), values);
}
