import { findEvents } from "@/lib/audit/log";
import { decodeCursor, encodeCursor, endpoint } from "@/lib/web/api/endpoint";
import { operations } from "@/lib/web/api/spec";

export const GET = endpoint(operations.listAuditEvents, async (ctx, { account }, { cursor, limit, type, since }) => {
  const filter = { teamId: account.teamId, type, from: since ? new Date(since) : undefined };
  const { items, next } = await findEvents(ctx, filter, decodeCursor(cursor), limit);
  return {
    items: items.map((event) => ({ ...event, id: String(event.id), at: event.at.toISOString() })),
    nextCursor: encodeCursor(next),
  };
});
