"use server";

import { routes } from "@/lib/platform/routes";
import { approveOverride, declineOverride } from "@/lib/recovery/overrides/decide";
import { type FormState, conclude, explain, field, fields, revealed } from "@/lib/web/forms/forms";
import { translator } from "@/lib/web/language/language";
import { requireTeamStepUp } from "@/lib/web/session/session-guards";
import { arriving } from "@/lib/web/wording/arrivals";
import { overrideCodeWords } from "@/lib/web/wording/teams";
import { refresh } from "next/cache";

export async function approve(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, member } = await requireTeamStepUp(field(form, "team"), "admin", form);
  const values = fields(form, "reason");
  const outcome = await approveOverride(ctx, member, field(form, "request"), values.reason);
  if (!outcome.ok) return explain(outcome, values);
  refresh();
  const t = await translator();
  return revealed(
    { heading: t("overrides.new-code"), label: t("overrides.code"), value: outcome.code },
    { text: t.text(overrideCodeWords(outcome.readyAt, ctx.clock())) },
  );
}

export async function decline(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, member, team } = await requireTeamStepUp(field(form, "team"), "admin", form);
  return conclude(
    await declineOverride(ctx, member, field(form, "request")),
    arriving(routes.team(team.slug, "overrides"), "override-declined"),
  );
}
