"use server";

import { setVerified } from "@/lib/operator/teams";
import { routes } from "@/lib/platform/routes";
import type { FormState } from "@/lib/web/forms";
import { conclude, field } from "@/lib/web/forms";
import { requireOperator } from "@/lib/web/session-guards";
import { arriving } from "@/lib/web/wording/arrivals";

export async function changeVerified(_: FormState, form: FormData): Promise<FormState> {
  const { ctx } = await requireOperator("recent");
  return conclude(
    await setVerified(ctx, field(form, "team"), field(form, "on") === "true"),
    arriving(routes.adminTeams, "saved"),
  );
}
