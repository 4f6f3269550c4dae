import { asOperator, type NotAnOperator } from "@/lib/accounts/permissions";
import { checkAddress } from "@/lib/apps/addresses";
import { type EventDetail, recordEvent } from "@/lib/platform/audit/events";
import { parseEventType } from "@/lib/platform/audit/types";
import type { Context, Transaction } from "@/lib/platform/context";
import { addJob } from "@/lib/platform/database/jobs";
import type { Webhook } from "@/lib/platform/generated/client";
import { openJson, sealJson } from "@/lib/platform/keys/keyring";
import { accepted, type Outcome, type Refusal, refused } from "@/lib/platform/outcome";
import { randomBytes, randomUUID } from "node:crypto";

export type WebhookForm = Pick<Webhook, "url" | "types" | "allowsHttp">;

export type WebhookFormRefusal = "webhook-unusable" | "webhook-plain-http" | "webhook-taken" | "event-type-unknown";
export type WebhookRefusal = "no-such-webhook" | NotAnOperator;

export function listWebhooks(ctx: Context): Promise<Webhook[]> {
  return ctx.db.webhook.findMany({ orderBy: { url: "asc" } });
}

export function findWebhook(ctx: Context, idOrUrl: string): Promise<Webhook | null> {
  return idOrUrl.includes("\0")
    ? Promise.resolve(null)
    : ctx.db.webhook.findFirst({ where: { OR: [{ id: idOrUrl }, { url: idOrUrl }] } });
}

export function addWebhook(
  ctx: Context,
  form: WebhookForm,
  secret: string = newSecret(),
): Promise<Outcome<WebhookFormRefusal | NotAnOperator, { webhook: Webhook; secret: string }>> {
  return asOperator(ctx, async (tx) => {
    const id = randomUUID();
    const parsed = await parseWebhook(tx, form, id);
    if (!parsed.ok) return parsed;
    const data = {
      id,
      ...parsed.settings,
      sealedSecret: sealJson(tx.keyring, secret, webhookSecretOwner(id)),
      createdAt: tx.clock(),
    };
    // Before it exists, since its receiver does not have the secret yet.
    await recordEvent(tx, null, "webhook.added", aboutWebhook(data));
    await addJob(tx, "send-events", "all");
    return accepted({ webhook: await tx.db.webhook.create({ data }), secret });
  });
}

/** What is not given stays. Events that wait go to the new address. */
export function updateWebhook(
  ctx: Context,
  id: string,
  change: Partial<WebhookForm>,
): Promise<Outcome<WebhookFormRefusal | WebhookRefusal, { webhook: Webhook }>> {
  return onWebhook(ctx, id, async (tx, old) => {
    const parsed = await parseWebhook(tx, { ...old, ...change }, id);
    if (!parsed.ok) return parsed;
    const webhook = await tx.db.webhook.update({ where: { id }, data: parsed.settings });
    await recordEvent(tx, null, "webhook.changed", aboutWebhook(webhook));
    return accepted({ webhook });
  });
}

export function renewWebhookSecret(
  ctx: Context,
  id: string,
  secret: string = newSecret(),
): Promise<Outcome<WebhookRefusal, { secret: string }>> {
  return onWebhook(ctx, id, async (tx, webhook) => {
    await tx.db.webhook.update({
      where: { id },
      data: { sealedSecret: sealJson(tx.keyring, secret, webhookSecretOwner(id)) },
    });
    await recordEvent(tx, null, "webhook.secret-renewed", aboutWebhook(webhook));
    return accepted({ secret });
  });
}

export function removeWebhook(ctx: Context, id: string): Promise<Outcome<WebhookRefusal>> {
  return onWebhook(ctx, id, async (tx, webhook) => {
    // First, since every new event waits while the webhook's own row is being deleted.
    await tx.db.eventDelivery.deleteMany({ where: { webhookId: id } });
    await tx.db.webhook.delete({ where: { id } });
    await recordEvent(tx, null, "webhook.removed", aboutWebhook(webhook));
    return accepted();
  });
}

export function onWebhook<Result>(
  ctx: Context,
  id: string,
  work: (tx: Transaction, webhook: Webhook) => Promise<Result>,
): Promise<Result | Refusal<WebhookRefusal>> {
  return asOperator(ctx, async (tx) => {
    await tx.db.$executeRaw`SELECT 1 FROM "Webhook" WHERE id = ${id} FOR NO KEY UPDATE`;
    const webhook = await tx.db.webhook.findUnique({ where: { id } });
    return webhook ? work(tx, webhook) : refused("no-such-webhook");
  });
}

async function parseWebhook(
  tx: Transaction,
  form: WebhookForm,
  ownId: string,
): Promise<Outcome<WebhookFormRefusal, { settings: WebhookForm }>> {
  const [url, { allowsHttp }] = [form.url.trim(), form];
  const usable = checkAddress(tx.config, url, { allowsHttp });
  if (!usable.ok) return refused(usable.code === "uri-plain-http" ? "webhook-plain-http" : "webhook-unusable");
  if (await tx.db.webhook.count({ where: { url, id: { not: ownId } } })) return refused("webhook-taken");
  const types = new Set<string>();
  for (const parsed of form.types.map(parseEventType)) {
    if (!parsed.ok) return parsed;
    types.add(parsed.type);
  }
  return accepted({ settings: { url, allowsHttp, types: [...types].sort() } });
}

/** The rest of an address may be a token, and auditors read the log. */
export function aboutWebhook({ url, types }: WebhookForm): EventDetail {
  return { receiver: new URL(url).origin, types: types.join(" ") };
}

/** Standard Webhooks' form: 24 to 64 bytes in base64, after a prefix. */
export function isWebhookSecret(text: string): boolean {
  return /^whsec_(?=.{32,88}$)([A-Za-z0-9+/]{4})*([A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)?$/.test(text);
}

function newSecret(): string {
  return `whsec_${randomBytes(32).toString("base64")}`;
}

export function webhookSecretOwner(id: string): string {
  return `webhook-secret:${id}`;
}

export function secretOf(ctx: Context, { id, sealedSecret }: Webhook): string {
  return openJson(ctx.keyring, sealedSecret, webhookSecretOwner(id));
}
