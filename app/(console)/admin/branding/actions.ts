"use server";

import { setBranding } from "@/lib/operator/branding";
import { type FormState, changedValues, fileField, saved } from "@/lib/web/forms/forms";
import { requireOperatorStepUp } from "@/lib/web/session/session-guards";

export async function saveBranding(_: FormState, form: FormData): Promise<FormState> {
  const { ctx } = await requireOperatorStepUp(form);
  const values = changedValues(form);
  const file = await fileField(form, "logo");
  const logo = file.length > 0 ? file : values.removeLogo ? null : undefined;
  return saved(await setBranding(ctx, { accent: values.accent, support: values.support, logo }), values);
}
