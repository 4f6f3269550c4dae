"use server";

import { refused } from "@/lib/platform/outcome";
import { routes } from "@/lib/platform/routes";
import { words } from "@/lib/platform/text/typed";
import { saveEdit } from "@/lib/web/forms/edit";
import {
  changedValues,
  conclude,
  explain,
  field,
  type FormState,
  type NewSecret,
  revealed,
  saved,
} from "@/lib/web/forms/forms";
import { requireOperatorStepUp } from "@/lib/web/session/session-guards";
import { arriving } from "@/lib/web/wording/arrivals";
import { testWebhook } from "@/lib/webhooks/deliver";
import { retryDeliveries } from "@/lib/webhooks/deliveries";
import {
  addWebhook,
  findWebhook,
  removeWebhook,
  renewWebhookSecret,
  updateWebhook,
  type WebhookForm,
} from "@/lib/webhooks/webhooks";
import { refresh } from "next/cache";

export async function createWebhook(_: FormState, form: FormData): Promise<FormState> {
  const { ctx } = await requireOperatorStepUp(form);
  const outcome = await addWebhook(ctx, read(changedValues(form)));
  if (!outcome.ok) return explain(outcome, changedValues(form));
  refresh();
  const link = { label: "Its page", href: routes.adminWebhook(outcome.webhook.id) };
  return revealed(shown(outcome.secret), { text: "Give it to the receiver, and then send a test.", link });
}

export async function saveWebhook(_: FormState, form: FormData): Promise<FormState> {
  const { ctx } = await requireOperatorStepUp(form);
  const webhook = await findWebhook(ctx, field(form, "webhook"));
  if (!webhook) return explain(refused("no-such-webhook"));
  const { id, url, types, allowsHttp } = webhook;
  return saveEdit(form, { url, types: types.join(" "), allowsHttp }, async ({ values, typed }) =>
    saved(await updateWebhook(ctx, id, read(values)), typed),
  );
}

export async function sendTestEvent(_: FormState, form: FormData): Promise<FormState> {
  const { ctx } = await requireOperatorStepUp(form);
  const outcome = await testWebhook(ctx, field(form, "webhook"));
  refresh();
  return outcome.ok ? { success: { text: "The receiver took the test." } } : explain(outcome);
}

export async function retryWebhook(_: FormState, form: FormData): Promise<FormState> {
  const { ctx } = await requireOperatorStepUp(form);
  const id = field(form, "webhook");
  return conclude(
    await retryDeliveries(ctx, id),
    arriving(routes.adminWebhook(encodeURIComponent(id)), "webhook-retried"),
  );
}

export async function replaceWebhookSecret(_: FormState, form: FormData): Promise<FormState> {
  const { ctx } = await requireOperatorStepUp(form);
  const outcome = await renewWebhookSecret(ctx, field(form, "webhook"));
  return outcome.ok ? revealed(shown(outcome.secret)) : explain(outcome);
}

export async function deleteWebhook(_: FormState, form: FormData): Promise<FormState> {
  const { ctx } = await requireOperatorStepUp(form);
  return conclude(await removeWebhook(ctx, field(form, "webhook")), arriving(routes.adminWebhooks, "webhook-removed"));
}

function read({ url = "", types = "", allowsHttp }: Partial<Record<string, string>>): WebhookForm {
  return { url, types: words(types), allowsHttp: Boolean(allowsHttp) };
}

function shown(value: string): NewSecret {
  return { heading: "New signing secret", label: "Signing secret", value };
}
