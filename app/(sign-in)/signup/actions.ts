"use server";

import { admitNewcomer } from "@/app/(sign-in)/admit-newcomer";
import { finishSignUp, requestSignUp } from "@/lib/sign-in/sign-up/sign-up";
import { mailed } from "@/lib/web/forms/arrival";
import { explain, field, fields, type FormState } from "@/lib/web/forms/forms";
import { requestedNext } from "@/lib/web/request/request";
import { admitPublicForm } from "@/lib/web/session/session-guards";

export async function sendSignUpLink(_: FormState, form: FormData): Promise<FormState> {
  const admitted = await admitPublicForm();
  const values = fields(form, "email");
  if (!admitted.ok) return explain(admitted, values);

  return mailed(await requestSignUp(admitted.ctx, values.email, await requestedNext()), values);
}

export async function createAccount(_: FormState, form: FormData): Promise<FormState> {
  const admitted = await admitPublicForm();
  const values = fields(form, "name");
  if (!admitted.ok) return explain(admitted, values);
  const password = field(form, "password");
  const outcome = await finishSignUp(admitted.ctx, field(form, "token"), password, values.name);
  return outcome.ok ? admitNewcomer(outcome, password, await requestedNext()) : explain(outcome, values);
}
