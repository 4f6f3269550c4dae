import { requestedSiteFilter } from "@/app/(console)/admin/audit/filters";
import { READERS } from "@/app/(console)/admin/console-screen";
import { eventsAs, exportEvents } from "@/lib/evidence/audit-export";
import { download } from "@/lib/web/download";
import { requireSiteRole } from "@/lib/web/session/session-guards";

export async function GET(): Promise<Response> {
  const { ctx } = await requireSiteRole(READERS);
  return download("audit", "jsonl", eventsAs("jsonl", await exportEvents(ctx, await requestedSiteFilter(ctx))));
}
