"use server";

import { signInWith } from "@/lib/web/auth";
import { explain, field, type FormState } from "@/lib/web/forms";
import { requestedNext } from "@/lib/web/request";
import { redirectOnward, requirePendingSignIn } from "@/lib/web/session-guards";

export async function signIn(_: FormState, form: FormData): Promise<FormState> {
  const email = field(form, "email");
  const outcome = await signInWith("password", { email, password: field(form, "password") });
  if (!outcome.ok) return explain(outcome, { email });
  return redirectOnward(await requestedNext());
}

export async function answerChallenge(_: FormState, form: FormData): Promise<FormState> {
  const { next } = await requirePendingSignIn();
  const outcome = await signInWith("second-factor", { kind: field(form, "kind"), code: field(form, "code") });
  if (!outcome.ok) return explain(outcome);
  return redirectOnward(next);
}
