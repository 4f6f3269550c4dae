"use server";

import { discardMail, retryAllMail, retryMail } from "@/lib/operator/unsent-mail";
import { routes } from "@/lib/platform/routes";
import { type FormState, field } from "@/lib/web/forms";
import { requireOperator } from "@/lib/web/session-guards";
import { arriving } from "@/lib/web/wording/arrivals";
import { redirect } from "next/navigation";

export async function retry(_: FormState, form: FormData): Promise<FormState> {
  const { ctx } = await requireOperator(form);
  await retryMail(ctx, field(form, "mail"));
  redirect(arriving(routes.adminMail, "mail-retried"));
}

export async function retryAll(_: FormState, form: FormData): Promise<FormState> {
  const { ctx } = await requireOperator(form);
  await retryAllMail(ctx);
  redirect(arriving(routes.adminMail, "mail-retried"));
}

export async function discard(_: FormState, form: FormData): Promise<FormState> {
  const { ctx } = await requireOperator(form);
  await discardMail(ctx, field(form, "mail"));
  redirect(arriving(routes.adminMail, "saved"));
}
