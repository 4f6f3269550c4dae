import type { Context } from "../context";

export type JobName = "send-mail" | "send-reminders" | "remind-team" | "check-recoveries";

/**
 * Queues a job about the row `id`, or one about each, replacing one that already waits for that row.
 * Inside a transaction, the job exists only if the transaction commits.
 */
export async function addJob(
  ctx: Context,
  name: JobName,
  id: string | string[],
  priority: "urgent" | "bulk" = "urgent",
): Promise<void> {
  await ctx.db.$executeRaw`
    SELECT graphile_worker.add_job(${name}, json_build_object('id', id), job_key => ${`${name}:`} || id,
      priority => ${priority === "bulk" ? 1 : 0}::int)
    FROM unnest(${[id].flat()}::text[]) id`;
}
