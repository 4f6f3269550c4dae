import { deliverMail } from "@/lib/mail/deliver";
import { createTransport } from "@/lib/mail/transport";
import { contextFor } from "@/lib/platform/context";
import type { JobName } from "@/lib/platform/jobs";
import type { Platform } from "@/lib/platform/platform";
import { Logger, parseCronItems, run } from "graphile-worker";
import { z } from "zod";
import { sweep } from "./sweep";

const aboutRow = z.object({ id: z.string() });

/** Starts the job worker, and gives the function that stops it. */
export async function startWorker(platform: Platform): Promise<() => Promise<void>> {
  const ctx = contextFor(platform);
  const transport = createTransport(platform.config);
  const taskList: Record<JobName | "sweep", (payload: unknown) => Promise<void>> = {
    "send-mail": (payload) => deliverMail(ctx, transport, aboutRow.parse(payload).id),
    sweep: () => sweep(ctx),
  };

  const runner = await run({
    pgPool: platform.pool,
    concurrency: 3,
    noHandleSignals: true,
    logger: new Logger(() => (level, message) => {
      if (["error", "warning"].includes(level)) platform.log.warn(message.split("\n")[0]);
    }),
    taskList,
    parsedCronItems: parseCronItems([
      { task: "sweep", match: "* * * * *", options: { maxAttempts: 1, backfillPeriod: 0 } },
    ]),
  });
  await runner.addJob("sweep", {}, { maxAttempts: 1 });
  return () => runner.stop();
}
