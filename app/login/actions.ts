"use server";

import { signInWith } from "@/lib/web/auth";
import type { PromptOptions } from "@/lib/web/forms";
import { explain, field, fields, type FormState } from "@/lib/web/forms";
import { passkeyPrompt } from "@/lib/web/passkey-prompt";
import { requestedNext } from "@/lib/web/request";
import { redirectOnward, requirePendingSignIn } from "@/lib/web/session-guards";
import type { PublicKeyCredentialRequestOptionsJSON } from "@simplewebauthn/server";

export async function signIn(_: FormState, form: FormData): Promise<FormState> {
  const email = field(form, "email");
  const outcome = await signInWith(
    field(form, "passkey") ? "passkey" : "password",
    fields(form, "email", "password", "passkey"),
  );
  if (!outcome.ok) return explain(outcome, { email });
  return redirectOnward(await requestedNext());
}

export async function answerChallenge(_: FormState, form: FormData): Promise<FormState> {
  const { next } = await requirePendingSignIn();
  const outcome = await signInWith("second-factor", fields(form, "kind", "code", "passkey", "trust"));
  if (!outcome.ok) return explain(outcome, fields(form, "trust"));
  return redirectOnward(next);
}

export async function challengePasskeyOptions(): Promise<PromptOptions<PublicKeyCredentialRequestOptionsJSON>> {
  const { ctx, session } = await requirePendingSignIn();
  return passkeyPrompt(ctx, session);
}
