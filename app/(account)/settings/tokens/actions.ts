"use server";

import { isMissingStep } from "@/lib/apps/access";
import { makePersonalToken, revokePersonalToken, USUAL_TOKEN_DAYS } from "@/lib/apps/personal-tokens";
import { routes } from "@/lib/platform/routes";
import { wholeNumber } from "@/lib/platform/text/typed";
import { wayBack } from "@/lib/web/forms/drafts";
import { conclude, explain, field, fields, type FormState, revealed } from "@/lib/web/forms/forms";
import { translator } from "@/lib/web/language/language";
import { pathToStep, requireStepUp } from "@/lib/web/session/session-guards";
import { arriving } from "@/lib/web/wording/arrivals";
import { refresh } from "next/cache";
import { redirect } from "next/navigation";

export async function makeToken(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, session } = await requireStepUp(form);
  const values = fields(form, "name", "app", "days");
  const days = values.days ? wholeNumber(values.days) : USUAL_TOKEN_DAYS;
  const outcome = await makePersonalToken(ctx, session, { appId: values.app, name: values.name, days });
  if (!outcome.ok) {
    const { code } = outcome;
    return isMissingStep(code)
      ? redirect(pathToStep(code, await wayBack(form)))
      : explain({ ...outcome, code }, values);
  }
  refresh();
  const t = await translator();
  const beside = { [t("tokens.user-name")]: session.username };
  return revealed({ heading: t("tokens.new"), label: t("tokens.label"), value: outcome.token, beside });
}

export async function revokeToken(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, session } = await requireStepUp(form);
  return conclude(await revokePersonalToken(ctx, session, field(form, "id")), arriving(routes.tokens, "token-revoked"));
}
