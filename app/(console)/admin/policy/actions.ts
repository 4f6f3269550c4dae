"use server";

import { wholeNumber } from "@/lib/platform/text/typed";
import { SIGN_UP_MODES, TWO_FACTOR_POLICIES, setSitePolicy } from "@/lib/policy/site";
import { type FormState, changedValues, saved } from "@/lib/web/forms/forms";
import { requireOperatorStepUp } from "@/lib/web/session/session-guards";
import { z } from "zod";

export async function saveSitePolicy(_: FormState, form: FormData): Promise<FormState> {
  const { ctx } = await requireOperatorStepUp(form);
  const { policy, graceDays, signUp, domains, identityReview, teamsByOperators } = changedValues(form);
  const change = {
    ...(policy !== undefined && { twoFactor: z.enum(TWO_FACTOR_POLICIES).parse(policy) }),
    ...(graceDays !== undefined && { graceDays: wholeNumber(graceDays) }),
    ...(signUp !== undefined && { signUp: z.enum(SIGN_UP_MODES).parse(signUp) }),
    ...(domains !== undefined && { domains }),
    ...(identityReview !== undefined && { identityReview: identityReview !== "" }),
    ...(teamsByOperators !== undefined && { teamsByOperators: teamsByOperators !== "" }),
  };
  return saved(await setSitePolicy(ctx, change), changedValues(form));
}
