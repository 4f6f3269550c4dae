"use server";

import { liftMandates, setVerified } from "@/lib/operator/teams";
import { routes } from "@/lib/platform/routes";
import { type FormState, conclude, field } from "@/lib/web/forms";
import { requireOperator } from "@/lib/web/session-guards";
import { arriving } from "@/lib/web/wording/arrivals";

export async function changeVerified(_: FormState, form: FormData): Promise<FormState> {
  const { ctx } = await requireOperator(form);
  return conclude(
    await setVerified(ctx, field(form, "team"), field(form, "on") === "true"),
    arriving(routes.adminTeams, "saved"),
  );
}

export async function liftRequirements(_: FormState, form: FormData): Promise<FormState> {
  const { ctx } = await requireOperator(form);
  return conclude(await liftMandates(ctx, field(form, "team")), arriving(routes.adminTeams, "mandates-lifted"));
}
