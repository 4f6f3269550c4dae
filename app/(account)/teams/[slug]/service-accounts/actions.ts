"use server";

import type { Team } from "@/lib/platform/generated/client";
import type { Outcome } from "@/lib/platform/outcome";
import { refused } from "@/lib/platform/outcome";
import { routes } from "@/lib/platform/routes";
import { wholeNumber } from "@/lib/platform/text/typed";
import {
  addKey,
  createServiceAccount,
  deleteServiceAccount,
  setAllowlist,
} from "@/lib/teams/service-accounts/accounts";
import { type KeyTerms, type NewKey, adoptKey, revokeKey, rotateKey } from "@/lib/teams/service-accounts/keys";
import { saveEdit } from "@/lib/web/forms/edit";
import { type FormState, conclude, explain, field, fields, revealed } from "@/lib/web/forms/forms";
import { translator } from "@/lib/web/language/language";
import { requireTeamStepUp } from "@/lib/web/session/session-guards";
import type { RefusalCode } from "@/lib/web/wording";
import { type ArrivalKey, arriving } from "@/lib/web/wording/arrivals";
import { refresh } from "next/cache";

export async function makeServiceAccount(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, member } = await requireTeamStepUp(field(form, "team"), "admin", form);
  const values = fields(form, "name", "allowlist", "write", "lifetimeDays");
  return showKey(await createServiceAccount(ctx, member, values, termsIn(values)), values);
}

export async function makeKey(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, member } = await requireTeamStepUp(field(form, "team"), "admin", form);
  const values = fields(form, "write", "lifetimeDays");
  return showKey(await addKey(ctx, member, field(form, "account"), termsIn(values)), values);
}

export async function rotate(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, member } = await requireTeamStepUp(field(form, "team"), "admin", form);
  const values = fields(form, "overlapHours");
  return showKey(await rotateKey(ctx, member, field(form, "key"), wholeNumber(values.overlapHours)), values);
}

export async function revoke(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, member, team } = await requireTeamStepUp(field(form, "team"), "admin", form);
  return conclude(await revokeKey(ctx, member, field(form, "key")), accountPage(team, form, "key-revoked"));
}

export async function adopt(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, member, team } = await requireTeamStepUp(field(form, "team"), "admin", form);
  return conclude(await adoptKey(ctx, member, field(form, "key")), accountPage(team, form, "saved"));
}

export async function saveAllowlist(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, member, team } = await requireTeamStepUp(field(form, "team"), "admin", form);
  const account = await ctx.db.serviceAccount.findFirst({ where: { id: field(form, "account"), teamId: team.id } });
  if (!account) return explain(refused("service-account-gone"));
  return saveEdit(form, { allowlist: account.allowlist.join("\n") }, async ({ values, typed }) =>
    conclude(await setAllowlist(ctx, member, account.id, values.allowlist), accountPage(team, form, "saved"), typed),
  );
}

export async function removeServiceAccount(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, member, team } = await requireTeamStepUp(field(form, "team"), "admin", form);
  return conclude(
    await deleteServiceAccount(ctx, member, field(form, "account")),
    routes.team(team.slug, "service-accounts"),
  );
}

function termsIn({ write, lifetimeDays }: { write: string; lifetimeDays: string }): KeyTerms {
  return { scopes: write ? ["read", "write"] : ["read"], lifetimeDays: wholeNumber(lifetimeDays) };
}

async function showKey(outcome: Outcome<RefusalCode, NewKey>, values: Record<string, string>): Promise<FormState> {
  if (!outcome.ok) return explain(outcome, values);
  refresh();
  const t = await translator();
  return revealed({
    heading: t("keys.new"),
    label: t("keys.label"),
    value: outcome.key,
    beside: { [t("keys.client-id")]: outcome.accountId },
  });
}

function accountPage({ slug }: Team, form: FormData, notice: ArrivalKey): string {
  return arriving(routes.team(slug, `service-accounts/${encodeURIComponent(field(form, "account"))}`), notice);
}
