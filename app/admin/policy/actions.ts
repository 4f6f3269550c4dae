"use server";

import { routes } from "@/lib/platform/routes";
import { setIdentityReview } from "@/lib/site/policy";
import type { FormState } from "@/lib/web/forms";
import { requireOperator } from "@/lib/web/session-guards";
import { arriving } from "@/lib/web/wording/arrivals";
import { redirect } from "next/navigation";

export async function saveReviewPolicy(_: FormState, form: FormData): Promise<FormState> {
  const { ctx } = await requireOperator("recent");
  await setIdentityReview(ctx, form.has("identityReview"));
  redirect(arriving(routes.adminPolicy, "saved"));
}
