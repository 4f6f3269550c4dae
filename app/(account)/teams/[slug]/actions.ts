"use server";

import { PAGE_SIZE } from "@/lib/platform/database/paging";
import { say } from "@/lib/platform/language/phrase";
import { refused } from "@/lib/platform/outcome";
import { routes } from "@/lib/platform/routes";
import { cleanField } from "@/lib/platform/text/typed";
import { leaveTeam, removeMember, setRole } from "@/lib/teams/members";
import { findMember } from "@/lib/teams/roles";
import { remindAll, remindPicked } from "@/lib/teams/rollout/remind-now";
import { deleteTeam, renameTeam, setSlug } from "@/lib/teams/teams";
import { saveEdit } from "@/lib/web/forms/edit";
import { conclude, explain, field, succeeded, type FormState } from "@/lib/web/forms/forms";
import { requireTeam, requireTeamStepUp } from "@/lib/web/session/session-guards";
import { arriving } from "@/lib/web/wording/arrivals";
import { remindedWords } from "@/lib/web/wording/teams";
import { redirect } from "next/navigation";

export async function leave(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, member } = await requireTeamStepUp(field(form, "team"), "member", form);
  return conclude(await leaveTeam(ctx, member), arriving(routes.teams, "team-left"));
}

export async function removeTeam(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, member } = await requireTeamStepUp(field(form, "team"), "owner", form);
  return conclude(await deleteTeam(ctx, member), arriving(routes.teams, "team-deleted"));
}

export async function saveShortName(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, member } = await requireTeamStepUp(field(form, "team"), "owner", form);
  return saveEdit(form, { slug: member.team.slug }, async ({ values, typed }) => {
    const outcome = await setSlug(ctx, member, values.slug);
    return outcome.ok ? redirect(arriving(routes.team(outcome.slug, "settings"), "saved")) : explain(outcome, typed);
  });
}

export async function saveTeamName(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, member, team } = await requireTeamStepUp(field(form, "team"), "admin", form);
  return saveEdit(form, { name: team.name }, async ({ values, typed }) =>
    conclude(await renameTeam(ctx, member, values.name), arriving(routes.team(team.slug, "settings"), "saved"), typed),
  );
}

export async function remind(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, member } = await requireTeam(field(form, "team"), "admin");
  const outcome = await remindPicked(ctx, member, form.getAll("user").slice(0, PAGE_SIZE).map(cleanField));
  return outcome.ok ? succeeded(remindedWords(outcome)) : explain(outcome);
}

export async function remindEveryone(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, member } = await requireTeam(field(form, "team"), "admin");
  const outcome = await remindAll(ctx, member);
  return outcome.ok ? succeeded(say("rollout.reminded-all")) : explain(outcome);
}

export async function changeRole(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, member, team } = await requireTeamStepUp(field(form, "team"), "admin", form);
  const other = await findMember(ctx, { teamId: team.id, userId: field(form, "user") });
  if (!other) return explain(refused("no-such-member"));
  return saveEdit(form, { role: other.role }, async ({ values }) =>
    conclude(await setRole(ctx, member, other.userId, values.role), arriving(routes.team(team.slug), "saved")),
  );
}

export async function remove(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, member, team } = await requireTeamStepUp(field(form, "team"), "admin", form);
  return conclude(
    await removeMember(ctx, member, field(form, "user")),
    arriving(routes.team(team.slug), "member-removed"),
  );
}
