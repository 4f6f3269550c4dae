"use server";

import { routes } from "@/lib/platform/routes";
import { contestByLink } from "@/lib/recovery/cancel";
import { confirmEmailChange, undoEmailChange } from "@/lib/self-service/email";
import { confirmOwnAddress } from "@/lib/sign-in/password/unconfirmed-address";
import { concludeFor } from "@/lib/web/forms/arrival";
import { field, fields, type FormState } from "@/lib/web/forms/forms";
import { admitPublicForm } from "@/lib/web/session/session-guards";

export async function verifyAddress(_: FormState, form: FormData): Promise<FormState> {
  const outcome = await admitPublicForm((ctx) =>
    confirmOwnAddress(ctx, field(form, "token"), fields(form, "mark", "password")),
  );
  return concludeFor(outcome, "email-confirmed");
}

export async function confirmAddress(_: FormState, form: FormData): Promise<FormState> {
  const outcome = await admitPublicForm((ctx) => confirmEmailChange(ctx, field(form, "token")));
  return concludeFor(outcome, "email-changed");
}

export async function undoAddress(_: FormState, form: FormData): Promise<FormState> {
  const outcome = await admitPublicForm((ctx) => undoEmailChange(ctx, field(form, "token")));
  return concludeFor(outcome, "email-restored", routes.forgotPassword);
}

export async function contestAddress(_: FormState, form: FormData): Promise<FormState> {
  const outcome = await admitPublicForm((ctx) => contestByLink(ctx, field(form, "token")));
  return concludeFor(outcome, "email-contested");
}
