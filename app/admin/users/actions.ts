"use server";

import { resetFromConsole } from "@/lib/operator/reset";
import { endSessionsOf, setDisabled, setHighValue } from "@/lib/operator/users";
import { refused } from "@/lib/platform/outcome";
import { routes } from "@/lib/platform/routes";
import { cancelFor } from "@/lib/recovery/cancel";
import type { FormState } from "@/lib/web/forms";
import { conclude, explain, field, fields } from "@/lib/web/forms";
import { requireOperator } from "@/lib/web/session-guards";
import type { ArrivalKey } from "@/lib/web/wording/arrivals";
import { arriving } from "@/lib/web/wording/arrivals";

export async function changeDisabled(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, session } = await requireOperator("recent");
  const { user, on } = fields(form, "user", "on");
  if (user === session.user.id) return explain(refused("own-account"));
  return conclude(await setDisabled(ctx, user, on === "true"), backTo(user));
}

export async function changeHighValue(_: FormState, form: FormData): Promise<FormState> {
  const { ctx } = await requireOperator("recent");
  const { user, on } = fields(form, "user", "on");
  return conclude(await setHighValue(ctx, user, on === "true"), backTo(user));
}

export async function endUsersSessions(_: FormState, form: FormData): Promise<FormState> {
  const { ctx } = await requireOperator("recent");
  const user = field(form, "user");
  return conclude(await endSessionsOf(ctx, user), backTo(user));
}

export async function cancelUsersRecovery(_: FormState, form: FormData): Promise<FormState> {
  const { ctx } = await requireOperator("recent");
  const user = field(form, "user");
  return conclude(await cancelFor(ctx, user), backTo(user));
}

export async function resetUser(_: FormState, form: FormData): Promise<FormState> {
  const { ctx } = await requireOperator("recent");
  const values = fields(form, "user", "reason", "email");
  const outcome = await resetFromConsole(ctx, values.user, { reason: values.reason, contactEmail: values.email });
  return conclude(outcome, backTo(values.user, "reset-started"), values);
}

function backTo(user: string, notice: ArrivalKey = "saved"): string {
  return arriving(routes.adminUser(user), notice);
}
