"use server";

import type { MandateKind } from "@/lib/mandates/mandates";
import { mandateKind } from "@/lib/mandates/mandates";
import type { Team } from "@/lib/platform/generated/client";
import { routes, withQuery } from "@/lib/platform/routes";
import { wholeNumber } from "@/lib/platform/text";
import { checkPolicy, mandateChange, setTeamPolicy } from "@/lib/teams/policy";
import type { FormState } from "@/lib/web/forms";
import { conclude, field, fields } from "@/lib/web/forms";
import type { InTeam } from "@/lib/web/session-guards";
import { requireTeam } from "@/lib/web/session-guards";
import { arriving } from "@/lib/web/wording/arrivals";

export async function proposeMandate(_: FormState, form: FormData): Promise<FormState> {
  const inTeam = await requireTeam(field(form, "team"), "admin", "recent");
  const values = fields(form, "required", "graceDays");
  return propose(inTeam, "2fa", values.required ? wholeNumber(values.graceDays) : null, values);
}

export async function proposePasskeys(_: FormState, form: FormData): Promise<FormState> {
  const inTeam = await requireTeam(field(form, "team"), "admin", "recent");
  const values = fields(form, "passkeysRequired", "passkeyGraceDays");
  return propose(inTeam, "passkey", values.passkeysRequired ? wholeNumber(values.passkeyGraceDays) : null, values);
}

/** Lifting a mandate is saved at once. Setting one goes by way of the preview. */
async function propose(
  { ctx, member, team }: InTeam,
  kind: MandateKind,
  graceDays: number | null,
  values: Record<string, string>,
): Promise<FormState> {
  const change = mandateChange(kind, graceDays);
  if (graceDays === null) return conclude(await setTeamPolicy(ctx, member, change), saved(team), values);
  return conclude(
    await checkPolicy(ctx, member, change),
    withQuery(routes.team(team.slug, "policy"), { kind, graceDays: String(graceDays) }),
    values,
  );
}

export async function saveTrustRule(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, member, team } = await requireTeam(field(form, "team"), "admin", "recent");
  return conclude(await setTeamPolicy(ctx, member, { trustedBrowsers: form.has("trustedBrowsers") }), saved(team));
}

export async function saveMandate(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, member, team } = await requireTeam(field(form, "team"), "admin", "recent");
  return conclude(
    await setTeamPolicy(
      ctx,
      member,
      mandateChange(mandateKind(field(form, "kind")), wholeNumber(field(form, "graceDays"))),
    ),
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
