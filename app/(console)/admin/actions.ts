"use server";

import { hideFirstSteps } from "@/lib/operator/overview";
import { routes } from "@/lib/platform/routes";
import type { FormState } from "@/lib/web/forms/forms";
import { requireOperatorStepUp } from "@/lib/web/session/session-guards";
import { redirect } from "next/navigation";

export async function hideChecklist(_: FormState, form: FormData): Promise<FormState> {
  const { ctx } = await requireOperatorStepUp(form);
  await hideFirstSteps(ctx);
  redirect(routes.admin);
}
