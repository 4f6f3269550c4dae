"use server";

import { routes } from "@/lib/platform/routes";
import { finishSignUp, requestSignUp } from "@/lib/sign-in/sign-up/sign-up";
import { concludeFor } from "@/lib/web/arrival";
import { signInWith } from "@/lib/web/auth";
import { explain, field, fields, mailed, type FormState } from "@/lib/web/forms";
import { requestedNext } from "@/lib/web/request";
import { admitPublicForm, redirectOnward } from "@/lib/web/session-guards";

export async function sendSignUpLink(_: FormState, form: FormData): Promise<FormState> {
  const admitted = await admitPublicForm();
  const values = fields(form, "email");
  if (!admitted.ok) return explain(admitted, values);

  return mailed(admitted.ctx, await requestSignUp(admitted.ctx, values.email, await requestedNext()), values);
}

export async function createAccount(_: FormState, form: FormData): Promise<FormState> {
  const admitted = await admitPublicForm();
  if (!admitted.ok) return explain(admitted);

  const password = field(form, "password");
  const outcome = await finishSignUp(admitted.ctx, field(form, "token"), password);
  if (!outcome.ok) return explain(outcome);
  const signedIn = await signInWith("password", { email: outcome.email, password });
  const next = await requestedNext();
  return signedIn.ok ? redirectOnward(next) : concludeFor(outcome, "account-created", routes.login, next);
}
