"use server";

import { setBranding } from "@/lib/operator/branding";
import { saveEdit } from "@/lib/web/forms/edit";
import { type FormState, fileField, saved } from "@/lib/web/forms/forms";
import { requireOperatorStepUp } from "@/lib/web/session/session-guards";

export async function saveBranding(_: FormState, form: FormData): Promise<FormState> {
  const { ctx } = await requireOperatorStepUp(form);
  const { accent, support = "" } = await ctx.brand.reload();
  const file = await fileField(form, "logo");
  return saveEdit(form, { accent, support }, async ({ changed, typed }) => {
    const logo = file.length > 0 ? file : typed.removeLogo ? null : undefined;
    return saved(await setBranding(ctx, { ...changed, logo }), typed);
  });
}
