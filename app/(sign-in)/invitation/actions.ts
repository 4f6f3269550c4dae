"use server";

import { admitNewcomer } from "@/app/(sign-in)/admit-newcomer";
import { routes } from "@/lib/platform/routes";
import { joinByInvitation } from "@/lib/sign-in/sign-up/sign-up";
import { type FormState, explain, field, fields } from "@/lib/web/forms/forms";
import { onward } from "@/lib/web/request/request";
import { admitPublicForm } from "@/lib/web/session/session-guards";

export async function joinAsNewcomer(_: FormState, form: FormData): Promise<FormState> {
  const outcome = await admitPublicForm((ctx) =>
    joinByInvitation(ctx, field(form, "token"), fields(form, "name", "password")),
  );
  if (!outcome.ok) return explain(outcome, fields(form, "name"));
  return admitNewcomer(outcome, field(form, "password"), await onward(routes.setup));
}
