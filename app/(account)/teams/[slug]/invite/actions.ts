"use server";

import { routes } from "@/lib/platform/routes";
import { barredAmong } from "@/lib/sign-in/sign-up/policy";
import { invite, resendInvitation, withdrawInvitation } from "@/lib/teams/invitations/send";
import { type FormState, conclude, explain, field, fields, succeeded } from "@/lib/web/forms/forms";
import { requireTeamStepUp } from "@/lib/web/session/session-guards";
import { arriving } from "@/lib/web/wording/arrivals";
import { invitedWords } from "@/lib/web/wording/teams";
import { refresh } from "next/cache";

export async function sendInvitations(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, member } = await requireTeamStepUp(field(form, "team"), "admin", form);
  const values = fields(form, "emails", "role");
  const outcome = await invite(ctx, member, values.emails, values.role);
  if (!outcome.ok) return explain(outcome, values);
  refresh();
  return succeeded(invitedWords(outcome, await barredAmong(ctx, outcome.invited)));
}

export async function resend(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, member } = await requireTeamStepUp(field(form, "team"), "admin", form);
  const outcome = await resendInvitation(ctx, member, field(form, "invitation"));
  if (!outcome.ok) return explain(outcome);
  refresh();
  return succeeded(invitedWords(outcome, await barredAmong(ctx, outcome.invited)));
}

export async function withdraw(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, member, team } = await requireTeamStepUp(field(form, "team"), "admin", form);
  return conclude(
    await withdrawInvitation(ctx, member, field(form, "invitation")),
    arriving(routes.team(team.slug, "invite"), "invitation-withdrawn"),
  );
}
