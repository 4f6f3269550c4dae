"use server";

import { admitNewcomer } from "@/app/(sign-in)/admit-newcomer";
import { makeFirstOperator } from "@/lib/operator/first-operator";
import { routes, withQuery } from "@/lib/platform/routes";
import { type FormState, explain, field, fields } from "@/lib/web/forms/forms";
import { admitPublicForm } from "@/lib/web/session/session-guards";

export async function createFirstOperator(_: FormState, form: FormData): Promise<FormState> {
  const admitted = await admitPublicForm();
  const values = fields(form, "name", "email");
  if (!admitted.ok) return explain(admitted, values);
  const password = field(form, "password");
  const outcome = await makeFirstOperator(admitted.ctx, field(form, "token"), { ...values, password });
  if (!outcome.ok) return explain(outcome, values);
  return admitNewcomer(outcome, password, withQuery(routes.setup, { next: routes.admin }));
}
