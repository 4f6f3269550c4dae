"use server";

import { routes } from "@/lib/platform/routes";
import { contestByLink } from "@/lib/recovery/cancel";
import { confirmEmailChange, undoEmailChange } from "@/lib/self-service/email";
import { confirmOwnAddress } from "@/lib/sign-in/password/unconfirmed-address";
import { concludeFor } from "@/lib/web/forms/arrival";
import { explain, field, fields, type FormState } from "@/lib/web/forms/forms";
import { admitPublicForm } from "@/lib/web/session/session-guards";

export async function verifyAddress(_: FormState, form: FormData): Promise<FormState> {
  const admitted = await admitPublicForm();
  if (!admitted.ok) return explain(admitted);
  const outcome = await confirmOwnAddress(admitted.ctx, field(form, "token"), fields(form, "mark", "password"));
  return concludeFor(outcome, "email-confirmed");
}

export async function confirmAddress(_: FormState, form: FormData): Promise<FormState> {
  const admitted = await admitPublicForm();
  if (!admitted.ok) return explain(admitted);
  return concludeFor(await confirmEmailChange(admitted.ctx, field(form, "token")), "email-changed");
}

export async function undoAddress(_: FormState, form: FormData): Promise<FormState> {
  const admitted = await admitPublicForm();
  if (!admitted.ok) return explain(admitted);
  return concludeFor(
    await undoEmailChange(admitted.ctx, field(form, "token")),
    "email-restored",
    routes.forgotPassword,
  );
}

export async function contestAddress(_: FormState, form: FormData): Promise<FormState> {
  const admitted = await admitPublicForm();
  if (!admitted.ok) return explain(admitted);
  return concludeFor(await contestByLink(admitted.ctx, field(form, "token")), "email-contested");
}
