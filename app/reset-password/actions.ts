"use server";

import { resetPassword } from "@/lib/security/password";
import type { FormState } from "@/lib/web/forms";
import { conclude, explain, field } from "@/lib/web/forms";
import { requestedNext } from "@/lib/web/request";
import { admitPublicForm } from "@/lib/web/session-guards";
import { loginPath } from "@/lib/web/wording/arrivals";

export async function chooseNewPassword(_: FormState, form: FormData): Promise<FormState> {
  const admitted = await admitPublicForm();
  if (!admitted.ok) return explain(admitted);
  return conclude(
    await resetPassword(admitted.ctx, field(form, "token"), field(form, "password")),
    loginPath("password-reset", await requestedNext()),
  );
}
