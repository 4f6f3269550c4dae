"use server";

import { wholeNumber } from "@/lib/platform/text/typed";
import { SIGN_UP_MODES, TWO_FACTOR_POLICIES, setSitePolicy, siteChoices } from "@/lib/policy/site";
import { saveEdit } from "@/lib/web/forms/edit";
import { type FormState, saved } from "@/lib/web/forms/forms";
import { requireOperatorStepUp } from "@/lib/web/session/session-guards";
import { z } from "zod";

export async function saveSitePolicy(_: FormState, form: FormData): Promise<FormState> {
  const { ctx } = await requireOperatorStepUp(form);
  const { twoFactor, ...others } = await siteChoices(ctx);
  return saveEdit(form, { ...others, policy: twoFactor }, async ({ changed, typed }) => {
    const { policy, graceDays, signUp, domains, identityReview, teamsByOperators, passwords, staySignedIn } = changed;
    const change = {
      ...(policy !== undefined && { twoFactor: z.enum(TWO_FACTOR_POLICIES).parse(policy) }),
      ...(graceDays !== undefined && { graceDays: wholeNumber(graceDays) }),
      ...(staySignedIn !== undefined && { staySignedIn: wholeNumber(staySignedIn) }),
      ...(signUp !== undefined && { signUp: z.enum(SIGN_UP_MODES).parse(signUp) }),
      ...(domains !== undefined && { domains }),
      ...(identityReview !== undefined && { identityReview: identityReview !== "" }),
      ...(passwords !== undefined && { passwords: passwords !== "" }),
      ...(teamsByOperators !== undefined && { teamsByOperators: teamsByOperators !== "" }),
    };
    return saved(await setSitePolicy(ctx, change), typed);
  });
}
