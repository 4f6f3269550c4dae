"use server";

import { admitNewcomer } from "@/app/(sign-in)/admit-newcomer";
import { routes } from "@/lib/platform/routes";
import { joinByInvitation } from "@/lib/sign-in/sign-up/sign-up";
import { type FormState, explain, field, fields } from "@/lib/web/forms/forms";
import { admitPublicForm } from "@/lib/web/session/session-guards";

export async function joinAsNewcomer(_: FormState, form: FormData): Promise<FormState> {
  const admitted = await admitPublicForm();
  const values = fields(form, "name");
  if (!admitted.ok) return explain(admitted, values);
  const password = field(form, "password");
  const outcome = await joinByInvitation(admitted.ctx, field(form, "token"), { ...values, password });
  return outcome.ok ? admitNewcomer(outcome, password, routes.setup) : explain(outcome, values);
}
