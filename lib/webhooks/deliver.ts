// A trigger queues a delivery with each event, in the migration `evidence`. This file sends them, by Standard Webhooks.
import { eventJson } from "@/lib/platform/audit/as-json";
import { recordEventSql } from "@/lib/platform/audit/events";
import { after, HOUR, MINUTE, SECOND } from "@/lib/platform/clock";
import type { Context } from "@/lib/platform/context";
import { selectRows } from "@/lib/platform/database/direct";
import type { EventDelivery, Webhook } from "@/lib/platform/generated/client";
import { postTo } from "@/lib/platform/http/post";
import { accepted, type Outcome, refused } from "@/lib/platform/outcome";
import { sqltag } from "@prisma/client/runtime/client";
import { aboutWebhook, onWebhook, secretOf, type WebhookRefusal } from "./webhooks";

const PATIENCE_MS = 15 * SECOND;
/** A delivery that a crash cut short falls due again after this. */
const CLAIM_MS = MINUTE;
const AT_ONCE = 4;
/** After each failure: the standard's own schedule, a little over three days in all. */
const WAITS_MS = [5 * SECOND, 5 * MINUTE, 30 * MINUTE, ...[2, 5, 10, 14, 20, 24].map((hours) => hours * HOUR)];

type Claimed = Pick<EventDelivery, "id" | "eventId" | "tries">;

/** Sends the next few that are due, and says whether there were any. Each is claimed by one instance. */
export async function sendDueEvents(ctx: Context, webhookId: string): Promise<boolean> {
  const now = ctx.clock();
  const due = await selectRows<Claimed>(
    ctx,
    sqltag`WITH due AS MATERIALIZED (
        SELECT id FROM "EventDelivery" WHERE "webhookId" = ${webhookId} AND "dueAt" <= ${now}
        ORDER BY "dueAt", "eventId" LIMIT ${AT_ONCE} FOR UPDATE SKIP LOCKED)
      UPDATE "EventDelivery" d SET "dueAt" = ${after(now, CLAIM_MS)} FROM due WHERE d.id = due.id RETURNING d.id, "eventId", tries`,
  );
  const webhook = due.length > 0 && (await ctx.db.webhook.findUnique({ where: { id: webhookId } }));
  if (webhook) await Promise.all(due.map((delivery) => deliver(ctx, webhook, delivery, WAITS_MS[delivery.tries])));
  return Boolean(webhook);
}

/** Gives the fault, if any. With no `waitMs`, a failure is its last. */
async function deliver(
  ctx: Context,
  webhook: Webhook,
  { id, eventId, tries }: Claimed,
  waitMs?: number,
): Promise<string | undefined> {
  const event = await ctx.db.auditEvent.findUnique({ where: { id: eventId } });
  if (!event) return undefined;
  const data = eventJson(event);
  const [body, now] = [JSON.stringify({ type: data.type, timestamp: data.at, data }), ctx.clock()];
  const signer = new (await import("standardwebhooks")).Webhook(secretOf(ctx, webhook));
  const headers = {
    "content-type": "application/json",
    "webhook-id": id,
    "webhook-timestamp": String(Math.floor(now.getTime() / SECOND)),
    "webhook-signature": signer.sign(id, now, body),
  };
  const fault = await postTo(webhook.url, headers, body, PATIENCE_MS);
  await ctx.db.eventDelivery.updateMany({
    where: { id },
    data: {
      tries: tries + 1,
      triedAt: now,
      fault: fault ?? null,
      dueAt: fault && waitMs ? after(ctx.clock(), waitMs) : null,
    },
  });
  return fault;
}

/** Sends a `webhook.tested` event now and once, whichever kinds the webhook takes. */
export async function testWebhook(ctx: Context, id: string): Promise<Outcome<WebhookRefusal | "webhook-failed">> {
  const queued = await onWebhook(ctx, id, async (tx, webhook) => {
    const [event] = await selectRows<{ id: bigint }>(
      tx,
      sqltag`${recordEventSql(tx, null, "webhook.tested", aboutWebhook(webhook))} RETURNING id`,
    );
    const [key, dueAt] = [{ webhookId: id, eventId: event?.id ?? 0 }, after(tx.clock(), CLAIM_MS)];
    const delivery = await tx.db.eventDelivery.upsert({
      where: { eventId_webhookId: key },
      create: { ...key, dueAt },
      update: { dueAt },
    });
    return accepted({ webhook, delivery });
  });
  if (!queued.ok) return queued;
  const fault = await deliver(ctx, queued.webhook, queued.delivery);
  return fault ? refused("webhook-failed", { item: fault }) : accepted();
}
