"use server";

import { finishSignUp, requestSignUp } from "@/lib/accounts/sign-up";
import { routes } from "@/lib/platform/routes";
import { signInWith } from "@/lib/web/auth";
import { explain, field, type FormState } from "@/lib/web/forms";
import { admitPublicForm } from "@/lib/web/session-guards";
import { loginPath } from "@/lib/web/wording/arrivals";
import { checkYourMail } from "@/lib/web/wording/mail";
import { redirect } from "next/navigation";

export async function sendSignUpLink(_: FormState, form: FormData): Promise<FormState> {
  const admitted = await admitPublicForm();
  const values = { email: field(form, "email") };
  if (!admitted.ok) return explain(admitted, values);

  const outcome = await requestSignUp(admitted.ctx, values.email);
  if (!outcome.ok) return explain(outcome, values);
  return { success: checkYourMail(admitted.ctx.config, `The next step is in a mail to ${outcome.email}.`), values };
}

export async function createAccount(_: FormState, form: FormData): Promise<FormState> {
  const admitted = await admitPublicForm();
  if (!admitted.ok) return explain(admitted);

  const password = field(form, "password");
  const outcome = await finishSignUp(admitted.ctx, field(form, "token"), password);
  if (!outcome.ok) return explain(outcome);
  const signedIn = await signInWith("password", { email: outcome.email, password });
  redirect(signedIn.ok ? routes.dashboard : loginPath("account-created"));
}
