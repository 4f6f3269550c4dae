"use server";

import { routes } from "@/lib/platform/routes";
import { wholeNumber } from "@/lib/platform/text";
import { setSignUpPolicy, SIGN_UP_MODES } from "@/lib/sign-up/policy";
import { setIdentityReview, setTwoFactorPolicy } from "@/lib/site/policy";
import type { FormState } from "@/lib/web/forms";
import { conclude, fields } from "@/lib/web/forms";
import { requireOperator } from "@/lib/web/session-guards";
import { arriving } from "@/lib/web/wording/arrivals";
import { redirect } from "next/navigation";
import { z } from "zod";

export async function saveReviewPolicy(_: FormState, form: FormData): Promise<FormState> {
  const { ctx } = await requireOperator("recent");
  await setIdentityReview(ctx, form.has("identityReview"));
  redirect(arriving(routes.adminPolicy, "saved"));
}

export async function saveTwoFactorPolicy(_: FormState, form: FormData): Promise<FormState> {
  const { ctx } = await requireOperator("recent");
  const values = fields(form, "policy", "graceDays");
  const policy = z.enum(["optional", "encouraged", "required"]).parse(values.policy);
  return conclude(
    await setTwoFactorPolicy(ctx, policy, wholeNumber(values.graceDays)),
    arriving(routes.adminPolicy, "saved"),
    values,
  );
}

export async function saveSignUpPolicy(_: FormState, form: FormData): Promise<FormState> {
  const { ctx } = await requireOperator("recent");
  const values = fields(form, "signUp", "domains");
  return conclude(
    await setSignUpPolicy(ctx, z.enum(SIGN_UP_MODES).parse(values.signUp), values.domains),
    arriving(routes.adminPolicy, "saved"),
    values,
  );
}
