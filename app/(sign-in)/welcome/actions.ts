"use server";

import { admitNewcomer } from "@/app/(sign-in)/admit-newcomer";
import { makeFirstOperator } from "@/lib/operator/first-operator";
import { routes, withQuery } from "@/lib/platform/routes";
import { type FormState, explain, field, fields } from "@/lib/web/forms/forms";
import { admitPublicForm } from "@/lib/web/session/session-guards";

export async function createFirstOperator(_: FormState, form: FormData): Promise<FormState> {
  const outcome = await admitPublicForm((ctx) =>
    makeFirstOperator(ctx, field(form, "token"), fields(form, "name", "email", "password")),
  );
  if (!outcome.ok) return explain(outcome, fields(form, "name", "email"));
  return admitNewcomer(outcome, field(form, "password"), withQuery(routes.setup, { next: routes.admin }));
}
