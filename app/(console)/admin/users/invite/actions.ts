"use server";

import { inviteAsOperator, resendAsOperator, withdrawAsOperator } from "@/lib/operator/invitations";
import { routes } from "@/lib/platform/routes";
import { type FormState, conclude, explain, field, fields, succeeded } from "@/lib/web/forms/forms";
import { requireOperatorStepUp } from "@/lib/web/session/session-guards";
import { arriving } from "@/lib/web/wording/arrivals";
import { invitedByOperatorWords } from "@/lib/web/wording/console";
import { invitedWords } from "@/lib/web/wording/teams";
import { refresh } from "next/cache";

export async function invitePeople(_: FormState, form: FormData): Promise<FormState> {
  const { ctx } = await requireOperatorStepUp(form);
  const values = fields(form, "emails", "teams", "role");
  const outcome = await inviteAsOperator(ctx, values.emails, {
    team: values.teams.trim(),
    role: values.role,
  });
  if (!outcome.ok) return explain(outcome, values);
  refresh();
  return { success: { text: invitedByOperatorWords(outcome) } };
}

export async function resendToPerson(_: FormState, form: FormData): Promise<FormState> {
  const { ctx } = await requireOperatorStepUp(form);
  const outcome = await resendAsOperator(ctx, field(form, "invitation"));
  if (!outcome.ok) return explain(outcome);
  refresh();
  return succeeded(invitedWords(outcome));
}

export async function withdrawFromPerson(_: FormState, form: FormData): Promise<FormState> {
  const { ctx } = await requireOperatorStepUp(form);
  return conclude(
    await withdrawAsOperator(ctx, field(form, "invitation")),
    arriving(routes.adminInvite, "invitation-withdrawn"),
  );
}
