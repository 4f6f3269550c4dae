"use server";

import { decideReview } from "@/lib/operator/reviews";
import { routes } from "@/lib/platform/routes";
import type { FormState } from "@/lib/web/forms/forms";
import { conclude, field, fields } from "@/lib/web/forms/forms";
import { requireOperatorStepUp } from "@/lib/web/session/session-guards";
import { arriving } from "@/lib/web/wording/arrivals";

export async function decide(_: FormState, form: FormData): Promise<FormState> {
  const { ctx } = await requireOperatorStepUp(form);
  const values = fields(form, "reason", "otherChecks");
  const approve = field(form, "choice") === "approve";
  const outcome = await decideReview(ctx, field(form, "review"), { ...values, approve });
  return conclude(outcome, arriving(routes.adminReviews, approve ? "review-approved" : "review-declined"), values);
}
