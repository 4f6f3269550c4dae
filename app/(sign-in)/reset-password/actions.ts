"use server";

import { resetPassword } from "@/lib/self-service/password";
import { concludeFor } from "@/lib/web/forms/arrival";
import { type FormState, field } from "@/lib/web/forms/forms";
import { admitPublicForm } from "@/lib/web/session/session-guards";

export async function chooseNewPassword(_: FormState, form: FormData): Promise<FormState> {
  const outcome = await admitPublicForm((ctx) => resetPassword(ctx, field(form, "token"), field(form, "password")));
  return concludeFor(outcome, "password-reset");
}
