import type { Context } from "@/lib/platform/context";
import { raw } from "@prisma/client/runtime/client";
import pg from "pg";
import type { Transaction } from "../context";
import { jobSchemaOf } from "./address";

export type JobName =
  | "send-mail"
  | "send-reminders"
  | "remind-team"
  | "check-recoveries"
  | "check-app-access"
  | "log-out-of-app"
  | "tell-of-passwords"
  | "send-events"
  | "sync-sheet"
  | "sync-directory";

/**
 * Queues a job about the row `id`, replacing one that already waits for that row.
 * Inside a transaction, the job exists only if the transaction commits.
 */
export async function addJob(
  ctx: Context,
  name: JobName,
  id: string,
  priority: "urgent" | "bulk" = "urgent",
  delayMs: number = 0,
  payload: object = { id },
): Promise<void> {
  await ctx.db.$executeRaw`
    SELECT ${raw(pg.escapeIdentifier(jobSchemaOf(ctx.database)))}.add_job(${name}, ${JSON.stringify(payload)}::json,
      job_key => ${`${name}:${id}`}, priority => ${priority === "bulk" ? 1 : 0}::int,
      run_at => now() + ${delayMs}::int * interval '1 millisecond')`;
}

export async function removeJob(ctx: Context, name: JobName, id: string): Promise<void> {
  await ctx.db
    .$executeRaw`SELECT ${raw(pg.escapeIdentifier(jobSchemaOf(ctx.database)))}.remove_job(${`${name}:${id}`})`;
}

/** After a change that may shut people out of an app, so that it hears of that now rather than at the next sweep. */
export function checkAppAccessSoon(tx: Transaction): Promise<void> {
  return addJob(tx, "check-app-access", "all");
}

/** After a change that may close a way back. Each use checks for itself; this is so that those who wait hear at once. */
export function checkRecoveriesSoon(tx: Transaction): Promise<void> {
  return addJob(tx, "check-recoveries", "all");
}
