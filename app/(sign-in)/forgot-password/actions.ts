"use server";

import { requestPasswordReset } from "@/lib/settings/password";
import type { FormState } from "@/lib/web/forms";
import { explain, fields, mailed } from "@/lib/web/forms";
import { requestedNext } from "@/lib/web/request";
import { admitPublicForm } from "@/lib/web/session-guards";

export async function sendResetLink(_: FormState, form: FormData): Promise<FormState> {
  const admitted = await admitPublicForm();
  const values = fields(form, "email");
  if (!admitted.ok) return explain(admitted, values);
  return mailed(admitted.ctx, await requestPasswordReset(admitted.ctx, values.email, await requestedNext()), values);
}
