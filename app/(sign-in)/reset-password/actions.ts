"use server";

import { routes } from "@/lib/platform/routes";
import { resetPassword } from "@/lib/self-service/password";
import { concludeFor } from "@/lib/web/forms/arrival";
import { type FormState, explain, field } from "@/lib/web/forms/forms";
import { requestedNext } from "@/lib/web/request/request";
import { admitPublicForm } from "@/lib/web/session/session-guards";

export async function chooseNewPassword(_: FormState, form: FormData): Promise<FormState> {
  const admitted = await admitPublicForm();
  if (!admitted.ok) return explain(admitted);
  const outcome = await resetPassword(admitted.ctx, field(form, "token"), field(form, "password"));
  return concludeFor(outcome, "password-reset", routes.login, await requestedNext());
}
