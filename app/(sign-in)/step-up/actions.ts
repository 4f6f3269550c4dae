"use server";

import { leaveFor } from "@/lib/web/external/authorization";
import { conclude, field, fields, type FormState, type PromptOptions } from "@/lib/web/forms/forms";
import { destination } from "@/lib/web/request/destination";
import { requestedNext } from "@/lib/web/request/request";
import { signInWith } from "@/lib/web/session/auth";
import { passkeyPrompt } from "@/lib/web/session/passkey-prompt";
import { requireSession } from "@/lib/web/session/session-guards";
import type { PublicKeyCredentialRequestOptionsJSON } from "@simplewebauthn/server";
import { refresh } from "next/cache";

export async function confirmIdentity(_: FormState, form: FormData): Promise<FormState> {
  await requireSession({ alsoAdmit: ["must-enrol"] });
  const outcome = await signInWith(
    "step-up",
    fields(form, "password", "reauth", "alone", "kind", "code", "passkey", "showing"),
  );
  // A lock changes what the page leads with, and time what it asks for.
  if (!outcome.ok && (outcome.until || outcome.code === "first-step-old")) refresh();
  return conclude(outcome, destination(await requestedNext()));
}

export async function confirmWithProvider(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, session } = await requireSession({ alsoAdmit: ["must-enrol"] });
  return leaveFor(ctx, field(form, "choice"), { purpose: "step-up", userId: session.user.id });
}

export async function stepUpPasskeyOptions(): Promise<PromptOptions<PublicKeyCredentialRequestOptionsJSON>> {
  const { ctx, session } = await requireSession({ alsoAdmit: ["must-enrol"] });
  return passkeyPrompt(ctx, session);
}
