"use server";

import type { Team } from "@/lib/platform/generated/client";
import { routes, withQuery } from "@/lib/platform/routes";
import { wholeNumber } from "@/lib/platform/text";
import { checkPolicy, setTeamPolicy } from "@/lib/teams/policy";
import type { FormState } from "@/lib/web/forms";
import { conclude, field, fields } from "@/lib/web/forms";
import { requireTeam } from "@/lib/web/session-guards";
import { arriving } from "@/lib/web/wording/arrivals";

/** Lifting the mandate is saved at once. Setting it goes by way of the preview. */
export async function proposeMandate(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, member, team } = await requireTeam(field(form, "team"), "admin", "recent");
  const values = fields(form, "required", "graceDays");
  if (!values.required) return conclude(await setTeamPolicy(ctx, member, { required: false }), saved(team), values);
  const checked = await checkPolicy(ctx, member, { graceDays: wholeNumber(values.graceDays) });
  return conclude(checked, withQuery(routes.team(team.slug, "policy"), { graceDays: values.graceDays }), values);
}

export async function saveMandate(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, member, team } = await requireTeam(field(form, "team"), "admin", "recent");
  return conclude(
    await setTeamPolicy(ctx, member, { required: true, graceDays: wholeNumber(field(form, "graceDays")) }),
    saved(team),
  );
}

export async function saveRecoveryRules(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, member, team } = await requireTeam(field(form, "team"), "admin", "recent");
  const values = fields(form, "emailRecovery", "recoveryWaitHours");
  const rules = {
    emailRecovery: Boolean(values.emailRecovery),
    recoveryWaitHours: wholeNumber(values.recoveryWaitHours),
  };
  return conclude(await setTeamPolicy(ctx, member, rules), saved(team), values);
}

function saved({ slug }: Team): string {
  return arriving(routes.team(slug, "policy"), "saved");
}
