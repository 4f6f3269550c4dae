"use server";

import { relyingParty } from "@/lib/factors/passkeys/challenges";
import { takePasskeyOffer } from "@/lib/factors/passkeys/registration";
import { accepted } from "@/lib/platform/outcome";
import { sharedPlatform } from "@/lib/platform/platform";
import { routes, withQuery } from "@/lib/platform/routes";
import { owesNothing } from "@/lib/sign-in/standing";
import { leaveFor } from "@/lib/web/external/authorization";
import { explain, field, fields, type FormState, type PromptOptions } from "@/lib/web/forms/forms";
import { destination } from "@/lib/web/request/destination";
import { requestedNext } from "@/lib/web/request/request";
import { signInWith } from "@/lib/web/session/auth";
import { passkeyPrompt } from "@/lib/web/session/passkey-prompt";
import { admitPublicForm, nextStep, redirectOnward, requirePendingSignIn } from "@/lib/web/session/session-guards";
import type { PublicKeyCredentialRequestOptionsJSON } from "@simplewebauthn/server";
import { refresh } from "next/cache";
import { redirect } from "next/navigation";

export async function signIn(_: FormState, form: FormData): Promise<FormState> {
  const outcome = await signInWith(
    field(form, "passkey") ? "passkey" : "password",
    fields(form, "email", "password", "passkey"),
    { stays: Boolean(field(form, "stay")) },
  );
  if (!outcome.ok) {
    const credentialId = outcome.code === "passkey-unknown" && outcome.item;
    const rpId = relyingParty(sharedPlatform().config).expectedRPID;
    return {
      ...(await explain(outcome, fields(form, "email", "stay"))),
      ...(credentialId && { unknownPasskey: { rpId, credentialId } }),
    };
  }
  const next = await requestedNext();
  return outcome.stage === "pending-2fa" ? redirect(nextStep({ standing: "pending" }, next)) : redirectOnward(next);
}

export async function continueWithProvider(_: FormState, form: FormData): Promise<FormState> {
  const admitted = await admitPublicForm((ctx) => accepted({ ctx }));
  if (!admitted.ok) return explain(admitted);
  return leaveFor(admitted.ctx, field(form, "choice"), { purpose: "sign-in" });
}

export async function answerChallenge(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, session, next } = await requirePendingSignIn();
  const outcome = await signInWith("second-factor", fields(form, "kind", "code", "passkey", "trust", "showing"), {
    guarded: session,
    stays: Boolean(field(form, "stay")),
  });
  // A lock changes what the page leads with.
  if (!outcome.ok && outcome.until) refresh();
  if (!outcome.ok) return explain(outcome, fields(form, "trust", "stay"));
  const canMakePasskey = field(form, "can-make-passkey") && owesNothing(session);
  if (canMakePasskey && (await takePasskeyOffer(ctx, session.user.id)))
    redirect(withQuery(routes.addPasskey, { offer: "1", next: destination(next) }));
  return owesNothing(session) ? redirect(nextStep({ standing: "full" }, next)) : redirectOnward(next);
}

export async function challengePasskeyOptions(): Promise<PromptOptions<PublicKeyCredentialRequestOptionsJSON>> {
  const { ctx, session } = await requirePendingSignIn();
  return passkeyPrompt(ctx, session);
}
