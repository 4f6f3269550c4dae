import { requestedEventFilter } from "@/components/lists/event-filters";
import { EVENT_COLUMNS } from "@/lib/evidence/audit-export";
import { recordTeamEvent } from "@/lib/platform/audit/events";
import { findTeamEvents } from "@/lib/platform/audit/log";
import { transaction } from "@/lib/platform/context";
import { allPages } from "@/lib/platform/database/paging";
import type { AuditEvent } from "@/lib/platform/generated/client";
import { csvDownload } from "@/lib/web/download";
import { requireTeam } from "@/lib/web/session/session-guards";
import type { TeamPageProps } from "../team-screen";

export async function GET(_: Request, { params }: TeamPageProps): Promise<Response> {
  const { ctx, team } = await requireTeam((await params).slug, "admin");
  const filter = await requestedEventFilter(ctx, team.id);
  await transaction(ctx, (tx) => recordTeamEvent(tx, team, null, "team.log-exported"));
  return csvDownload<AuditEvent>(
    `${team.slug}-audit`,
    EVENT_COLUMNS,
    allPages((cursor) => findTeamEvents(ctx, team.id, filter, cursor, 1000)),
  );
}
