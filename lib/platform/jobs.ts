import type { Context } from "./context";

export type JobName = "send-mail" | "send-reminders" | "remind-team";

/**
 * Queues a job about the row `id`, replacing one that already waits for that row.
 * Inside a transaction, the job exists only if the transaction commits.
 */
export async function addJob(
  ctx: Context,
  name: JobName,
  id: string,
  priority: "urgent" | "bulk" = "urgent",
): Promise<void> {
  await ctx.db.$executeRaw`
    SELECT graphile_worker.add_job(${name}, ${JSON.stringify({ id })}::json, job_key => ${`${name}:${id}`},
      priority => ${priority === "bulk" ? 1 : 0}::int)`;
}
