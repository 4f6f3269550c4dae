import { eventJson } from "@/lib/platform/audit/as-json";
import { type EventDetail, recordEvent } from "@/lib/platform/audit/events";
import { type EventFilter, findEvents } from "@/lib/platform/audit/log";
import { type Context, transaction } from "@/lib/platform/context";
import { allPages } from "@/lib/platform/database/paging";
import type { AuditEvent } from "@/lib/platform/generated/client";
import { type Columns, csvOf } from "@/lib/platform/text/csv";

export type EventFormat = "csv" | "jsonl";

/** All that a team's admins get. */
export const EVENT_COLUMNS: Columns<AuditEvent> = {
  time: (event) => event.at,
  event: (event) => event.type,
  about: (event) => event.email,
  actor: (event) => event.actor,
  address: (event) => event.address,
  detail: (event) => JSON.stringify(event.detail),
};

const SITE_COLUMNS: Columns<AuditEvent> = {
  ...EVENT_COLUMNS,
  id: (event) => String(event.id),
  userId: (event) => event.userId,
  teamId: (event) => event.teamId,
  userAgent: (event) => event.userAgent,
};

/** Call it before anything is handed out. */
export function recordExport(ctx: Context, list: string, detail: EventDetail = {}): Promise<void> {
  return transaction(ctx, (tx) => recordEvent(tx, null, "site.exported", { list, ...detail }));
}

/** Audits the export, and gives its pages, newest first. Only one is in memory at a time. */
export async function exportEvents(ctx: Context, filter: EventFilter): Promise<AsyncGenerator<AuditEvent[]>> {
  const { email, userIds, actor, app, type, from, until } = filter;
  const asked = {
    user: email ?? (userIds && `${userIds.length} by name`),
    actor,
    app: app?.name,
    type,
    since: from?.toISOString(),
    until: until?.toISOString(),
  };
  const words = Object.entries(asked).flatMap(([name, value]) => (value ? `${name} ${value}` : []));
  await recordExport(ctx, "audit log", { filter: words.join(", ") });
  return allPages((cursor) => findEvents(ctx, filter, cursor, 2000));
}

export async function* eventsAs(format: EventFormat, pages: AsyncIterable<AuditEvent[]>): AsyncGenerator<string> {
  if (format === "csv") return yield* csvOf(SITE_COLUMNS, pages);
  for await (const page of pages) yield page.map((event) => `${JSON.stringify(eventJson(event))}\n`).join("");
}
