"use server";

import { routes, withQuery } from "@/lib/platform/routes";
import { checkPolicy, setTeamPolicy, teamPolicy } from "@/lib/teams/policy";
import { saveEdit } from "@/lib/web/forms/edit";
import { type FormState, conclude, field, saved } from "@/lib/web/forms/forms";
import { requireTeamStepUp } from "@/lib/web/session/session-guards";
import { arriving } from "@/lib/web/wording/arrivals";
import { redirect } from "next/navigation";
import { mandatesSetBy, policyChange } from "./change";

/** A mandate that is set or changed goes by way of the preview, and takes the other changes along. */
export async function savePolicy(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, member, team } = await requireTeamStepUp(field(form, "team"), "admin", form);
  const present = await teamPolicy(ctx, team);
  return saveEdit(form, { ...present }, async ({ changed, typed }) => {
    const change = policyChange(changed);
    if ((await checkPolicy(ctx, member, change)).ok && mandatesSetBy(present, change).length > 0)
      redirect(withQuery(routes.team(team.slug, "policy"), { preview: JSON.stringify(change) }));
    return saved(await setTeamPolicy(ctx, member, change), typed);
  });
}

export async function confirmPolicy(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, member, team } = await requireTeamStepUp(field(form, "team"), "admin", form);
  const back = arriving(routes.team(team.slug, "policy"), "saved");
  return saveEdit(
    form,
    { ...(await teamPolicy(ctx, team)) },
    async ({ changed }) => conclude(await setTeamPolicy(ctx, member, policyChange(changed)), back),
    "changed-since-preview",
  );
}
