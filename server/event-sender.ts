import { SECOND } from "@/lib/platform/clock";
import type { Context } from "@/lib/platform/context";
import { sendDueEvents } from "@/lib/webhooks/deliver";
import { logDueEvents } from "@/lib/webhooks/event-log";

export interface EventSender {
  /** Looks for receivers, and goes on each second for as long as there is one. */
  wake(): Promise<void>;
  stop(): void;
}

/**
 * Gives each receiver a line of its own, so that a dead one delays no other. Events don't go as jobs, since an import's
 * hundred thousand would stand before every other job.
 */
export function createEventSender(ctx: Context): EventSender {
  const busy = new Set<string>();
  let [timer, stopped] = [undefined as NodeJS.Timeout | undefined, false];
  const warn = (err: unknown): void => void (stopped || ctx.log.warn({ err }, "events could not be sent"));

  async function drain(receiver: string, sendSome: () => Promise<boolean>): Promise<void> {
    if (busy.has(receiver)) return;
    busy.add(receiver);
    while (!stopped && (await sendSome().catch(warn)));
    busy.delete(receiver);
  }

  async function wake(): Promise<void> {
    const { LOG_AUDIT_EVENTS } = ctx.config;
    // After a fault, the next sweep wakes it.
    const webhooks = await ctx.db.webhook.findMany({ select: { id: true } });
    for (const { id } of webhooks) void drain(id, () => sendDueEvents(ctx, id));
    if (LOG_AUDIT_EVENTS) void drain("log", () => logDueEvents(ctx));
    clearTimeout(timer);
    if (!stopped && (webhooks.length > 0 || LOG_AUDIT_EVENTS)) timer = setTimeout(() => wake().catch(warn), SECOND);
  }

  return {
    wake,
    stop() {
      stopped = true;
      clearTimeout(timer);
    },
  };
}
