import { MINUTE, SECOND } from "@/lib/platform/clock";
import type { Context } from "@/lib/platform/context";
import type { JobName } from "@/lib/platform/database/jobs";
import { addJob, removeJob } from "@/lib/platform/database/jobs";
import pLimit, { type LimitFunction } from "p-limit";

/** About 15 hours of them. */
const MOST_TRIES = 12;
const AT_ONCE_TO_ONE = 4;

export interface Deliveries {
  /** `send` throws if its receiver did not take it. The job that calls this gets `payload` again, with `tries`, until one does. */
  start(
    job: { name: JobName; id: string; payload: { tries?: number } },
    receiver: string,
    send: () => Promise<void>,
  ): Promise<void>;
  stop(): void;
}

/**
 * Sends to other people's servers outside the job worker, in a line for each receiver, so that a slow one delays no
 * other. The next try is queued before each send, which is what outlasts a crash.
 */
export function createDeliveries(ctx: Context): Deliveries {
  const lines = new Map<string, LimitFunction>();
  const underWay = new Set<string>();
  return {
    async start({ name, id, payload }, receiver, send) {
      const [waiting, again] = [underWay.has(id), `again:${id}`];
      const tries = (payload.tries ?? 0) + Number(!waiting);
      const delayMs = Math.round(Math.exp(Math.min(tries, 10)) * SECOND);
      if (tries < MOST_TRIES)
        await addJob(ctx, name, again, "bulk", waiting ? Math.max(delayMs, MINUTE) : delayMs, { ...payload, tries });
      if (waiting) return;
      const line = lines.get(receiver) ?? pLimit(AT_ONCE_TO_ONE);
      lines.set(receiver, line);
      underWay.add(id);
      void line(send)
        .then(() => removeJob(ctx, name, again))
        .catch((err: unknown) => ctx.log.warn({ err, job: name, tries }, "a delivery failed"))
        .finally(() => underWay.delete(id));
    },
    stop: () => lines.forEach((line) => line.clearQueue()),
  };
}
