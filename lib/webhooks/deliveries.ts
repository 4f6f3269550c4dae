// What has become of a webhook's events.
import { recordEvent } from "@/lib/platform/audit/events";
import { before, DAY } from "@/lib/platform/clock";
import type { Context } from "@/lib/platform/context";
import type { EventDelivery, Webhook } from "@/lib/platform/generated/client";
import { accepted, type Outcome } from "@/lib/platform/outcome";
import { aboutWebhook, listWebhooks, onWebhook, type WebhookRefusal } from "./webhooks";

const KEPT_DAYS = { delivered: 7, givenUp: 30 };

interface Delivery extends Pick<EventDelivery, "id" | "tries" | "triedAt" | "dueAt" | "fault"> {
  type: string;
  state: "delivered" | "waiting" | "given-up";
}

export interface Deliveries {
  waiting: number;
  givenUp: number;
  /** The last that were tried. */
  recent: Delivery[];
}

export async function deliveriesOf(ctx: Context, webhookId: string): Promise<Deliveries> {
  return {
    waiting: await ctx.db.eventDelivery.count({ where: { webhookId, dueAt: { not: null } } }),
    givenUp: await ctx.db.eventDelivery.count({ where: { webhookId, dueAt: null, fault: { not: null } } }),
    recent: await lastTried(ctx, webhookId, 20),
  };
}

async function lastTried(ctx: Context, webhookId: string, take: number): Promise<Delivery[]> {
  const tried = await ctx.db.eventDelivery.findMany({
    where: { webhookId, triedAt: { not: null } },
    include: { event: { select: { type: true } } },
    orderBy: [{ triedAt: "desc" }, { eventId: "desc" }],
    take,
  });
  return tried.map(({ id, event: { type }, tries, triedAt, dueAt, fault }) => ({
    ...{ id, type, tries, triedAt, dueAt, fault },
    state: dueAt ? "waiting" : fault ? "given-up" : "delivered",
  }));
}

/** Those whose last try failed. */
export async function failingWebhooks(ctx: Context): Promise<(Webhook & { fault: string })[]> {
  const failing: (Webhook & { fault: string })[] = [];
  for (const webhook of await listWebhooks(ctx)) {
    const fault = (await lastTried(ctx, webhook.id, 1))[0]?.fault;
    if (fault) failing.push({ ...webhook, fault });
  }
  return failing;
}

/** All that have failed fall due now, under the same ids, and have all their tries again. */
export function retryDeliveries(ctx: Context, id: string): Promise<Outcome<WebhookRefusal, { count: number }>> {
  return onWebhook(ctx, id, async (tx, webhook) => {
    const { count } = await tx.db.eventDelivery.updateMany({
      where: { webhookId: id, fault: { not: null } },
      data: { dueAt: tx.clock(), tries: 0 },
    });
    if (count > 0) await recordEvent(tx, null, "webhook.retried", { ...aboutWebhook(webhook), count });
    return accepted({ count });
  });
}

export async function sweepDeliveries(ctx: Context): Promise<void> {
  const older = (days: number): { lt: Date } => ({ lt: before(ctx.clock(), days * DAY) });
  await ctx.db.eventDelivery.deleteMany({
    where: {
      dueAt: null,
      OR: [{ fault: null, triedAt: older(KEPT_DAYS.delivered) }, { triedAt: older(KEPT_DAYS.givenUp) }],
    },
  });
}
