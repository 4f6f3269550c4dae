"use server";

import { routes } from "@/lib/platform/routes";
import { acceptInvitation, declineInvitation } from "@/lib/teams/invitations/answer";
import { createTeam } from "@/lib/teams/teams";
import { type FormState, explain, field, fields } from "@/lib/web/forms/forms";
import { safePath } from "@/lib/web/request/destination";
import { requestedNext } from "@/lib/web/request/request";
import { requireSession, requireStepUp } from "@/lib/web/session/session-guards";
import { redirect } from "next/navigation";

export async function makeTeam(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, session } = await requireSession({ form });
  // A new team has no hold on anyone, unless it is an operator's and so verified.
  if (session.operator) await requireStepUp(form);
  const values = fields(form, "name", "slug");
  const outcome = await createTeam(ctx, session, values.name, values.slug);
  return outcome.ok ? redirect(routes.team(outcome.team.slug)) : explain(outcome, values);
}

/** Joining gives the team a say in recovery, so a stolen session must not be able to do it. */
export async function joinTeam(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, session } = await requireStepUp(form);
  const outcome = await acceptInvitation(ctx, session, field(form, "invitation"));
  return outcome.ok ? redirect((await backTo(form)) ?? routes.team(outcome.team.slug)) : explain(outcome);
}

export async function turnDown(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, session } = await requireSession({ form });
  await declineInvitation(ctx, session, field(form, "invitation"));
  redirect((await backTo(form)) ?? routes.teams);
}

/** An app's own page may offer the invitation, and then names itself. */
async function backTo(form: FormData): Promise<string | undefined> {
  return safePath(field(form, "next")) ?? requestedNext();
}
