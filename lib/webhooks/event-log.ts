// The server's log is one more receiver of events. So it gets only those that commit, the command's too, and from one instance.
import { eventJson } from "@/lib/platform/audit/as-json";
import { type Context, transaction } from "@/lib/platform/context";

/** Tells the trigger whether to queue events for the log. */
export async function setEventLogging(ctx: Context, logsEvents: boolean): Promise<void> {
  await ctx.db.sitePolicy.updateMany({ where: { logsEvents: !logsEvents }, data: { logsEvents } });
}

/** Writes the next that wait, whatever LOG_LEVEL is, and says whether there were any. A crash can repeat a line, but not lose it. */
export function logDueEvents(ctx: Context): Promise<boolean> {
  return transaction(ctx, async (tx) => {
    const due = await tx.db.$queryRaw<{ eventId: bigint }[]>`
      WITH due AS MATERIALIZED (
        SELECT id FROM "EventDelivery" WHERE "webhookId" IS NULL ORDER BY "dueAt", "eventId" LIMIT 500 FOR UPDATE SKIP LOCKED)
      DELETE FROM "EventDelivery" d USING due WHERE d.id = due.id RETURNING "eventId"`;
    if (due.length === 0) return false;
    const log = ctx.log.child({}, { level: "info" });
    const events = await tx.db.auditEvent.findMany({
      where: { id: { in: due.map(({ eventId }) => eventId) } },
      orderBy: { id: "asc" },
    });
    for (const event of events) log.info(eventJson(event), "audit event");
    return true;
  });
}
