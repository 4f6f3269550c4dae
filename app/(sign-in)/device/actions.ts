"use server";

import { routes, withQuery } from "@/lib/platform/routes";
import { answerDeviceRequest, enterUserCode } from "@/lib/protocols/oidc/device-requests";
import { explain, field, fields, type FormState } from "@/lib/web/forms/forms";
import { attemptFromAddress } from "@/lib/web/request/request";
import { requireSession } from "@/lib/web/session/session-guards";
import { redirect } from "next/navigation";

export async function lookUpUserCode(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, session } = await requireSession({ form });
  const outcome = await attemptFromAddress(ctx, () => enterUserCode(ctx, session, field(form, "user_code")));
  return outcome.ok
    ? redirect(withQuery(routes.confirmDevice, { request: outcome.uid }))
    : explain(outcome, fields(form, "user_code"));
}

export async function answerDevice(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, session } = await requireSession();
  const [request, allow] = [field(form, "request"), field(form, "choice") === "allow"];
  const outcome = await answerDeviceRequest(ctx, session, request, allow);
  // The page finds out for itself what stands in the way.
  redirect(withQuery(routes.confirmDevice, outcome.ok ? { answer: allow ? "allowed" : "declined" } : { request }));
}
