"use server";

import { admitNewcomer } from "@/app/(sign-in)/admit-newcomer";
import { finishSignUp, requestSignUp } from "@/lib/sign-in/sign-up/sign-up";
import { mailed } from "@/lib/web/forms/arrival";
import { explain, field, fields, type FormState } from "@/lib/web/forms/forms";
import { requestedNext } from "@/lib/web/request/request";
import { admitPublicForm } from "@/lib/web/session/session-guards";

export async function sendSignUpLink(_: FormState, form: FormData): Promise<FormState> {
  const outcome = await admitPublicForm((ctx) => requestSignUp(ctx, field(form, "email")), { mails: true });
  return mailed(outcome, fields(form, "email"));
}

export async function createAccount(_: FormState, form: FormData): Promise<FormState> {
  const outcome = await admitPublicForm((ctx) =>
    finishSignUp(ctx, field(form, "token"), field(form, "password"), field(form, "name")),
  );
  if (!outcome.ok) return explain(outcome, fields(form, "name"));
  return admitNewcomer(outcome, field(form, "password"), await requestedNext());
}
