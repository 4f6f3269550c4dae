"use server";

import { routes } from "@/lib/platform/routes";
import { confirmEmailChange, undoEmailChange } from "@/lib/security/email";
import type { FormState } from "@/lib/web/forms";
import { conclude, explain, field } from "@/lib/web/forms";
import { admitPublicForm } from "@/lib/web/session-guards";
import { arriving, loginPath } from "@/lib/web/wording/arrivals";

export async function confirmAddress(_: FormState, form: FormData): Promise<FormState> {
  const admitted = await admitPublicForm();
  if (!admitted.ok) return explain(admitted);
  return conclude(await confirmEmailChange(admitted.ctx, field(form, "token")), loginPath("email-changed"));
}

export async function undoAddress(_: FormState, form: FormData): Promise<FormState> {
  const admitted = await admitPublicForm();
  if (!admitted.ok) return explain(admitted);
  return conclude(
    await undoEmailChange(admitted.ctx, field(form, "token")),
    arriving(routes.forgotPassword, "email-restored"),
  );
}
