import { findTeamEvents } from "@/lib/platform/audit/log";
import { decodeCursor, encodeCursor, endpoint } from "@/lib/web/api/endpoint";
import { operations } from "@/lib/web/api/spec";

export const GET = endpoint(operations.listAuditEvents, async (ctx, { account }, { cursor, limit, type, since }) => {
  const filter = { type, from: since ? new Date(since) : undefined };
  const { items, next } = await findTeamEvents(ctx, account.teamId, filter, decodeCursor(cursor), limit);
  return {
    items: items.map((event) => ({ ...event, id: String(event.id), at: event.at.toISOString() })),
    nextCursor: encodeCursor(next),
  };
});
