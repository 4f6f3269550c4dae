"use server";

import { settleContest } from "@/lib/operator/contests";
import { resetFromConsole } from "@/lib/operator/reset";
import { endSessionsOf, setDisabled, setHighValue } from "@/lib/operator/users";
import { refused } from "@/lib/platform/outcome";
import { routes } from "@/lib/platform/routes";
import { cancelFor } from "@/lib/recovery/cancel";
import { type FormState, conclude, explain, field, fields } from "@/lib/web/forms";
import { requireOperator } from "@/lib/web/session-guards";
import { type ArrivalKey, arriving } from "@/lib/web/wording/arrivals";

export async function changeDisabled(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, session } = await requireOperator(form);
  const { user, on } = fields(form, "user", "on");
  if (user === session.user.id) return explain(refused("own-account"));
  return conclude(await setDisabled(ctx, user, on === "true"), backTo(user));
}

export async function changeHighValue(_: FormState, form: FormData): Promise<FormState> {
  const { ctx } = await requireOperator(form);
  const { user, on } = fields(form, "user", "on");
  return conclude(await setHighValue(ctx, user, on === "true"), backTo(user));
}

export async function endUsersSessions(_: FormState, form: FormData): Promise<FormState> {
  const { ctx } = await requireOperator(form);
  const user = field(form, "user");
  return conclude(await endSessionsOf(ctx, user), backTo(user));
}

export async function cancelUsersRecovery(_: FormState, form: FormData): Promise<FormState> {
  const { ctx } = await requireOperator(form);
  const user = field(form, "user");
  return conclude(await cancelFor(ctx, user), backTo(user));
}

export async function resetUser(_: FormState, form: FormData): Promise<FormState> {
  const { ctx } = await requireOperator(form);
  const values = fields(form, "user", "reason", "email");
  const outcome = await resetFromConsole(ctx, values.user, { reason: values.reason, contactEmail: values.email });
  return conclude(outcome, backTo(values.user, "reset-started"), values);
}

export async function settleAccount(_: FormState, form: FormData): Promise<FormState> {
  const { ctx } = await requireOperator(form);
  const { user, claim } = fields(form, "user", "claim");
  return conclude(await settleContest(ctx, user, claim), backTo(user, "contest-settled"));
}

function backTo(user: string, notice: ArrivalKey = "saved"): string {
  return arriving(routes.adminUser(user), notice);
}
