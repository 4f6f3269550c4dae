import { READERS } from "@/app/(console)/admin/console-screen";
import { findApp } from "@/lib/apps/apps";
import { ACCESS_COLUMNS, findAccess } from "@/lib/evidence/app-access";
import { recordExport } from "@/lib/evidence/audit-export";
import { aboutApp } from "@/lib/platform/audit/events";
import { allPages } from "@/lib/platform/database/paging";
import { csvDownload } from "@/lib/web/download";
import { requireSiteRole } from "@/lib/web/session/session-guards";
import { notFound } from "next/navigation";

export async function GET(_: Request, { params }: RouteContext<"/admin/apps/[id]/access.csv">): Promise<Response> {
  const { ctx } = await requireSiteRole(READERS);
  const app = (await findApp(ctx, (await params).id)) ?? notFound();
  await recordExport(ctx, "access", aboutApp(app));
  return csvDownload(
    "access",
    ACCESS_COLUMNS,
    allPages((cursor) => findAccess(ctx, app, cursor, 5000)),
  );
}
