import { READERS } from "@/app/(console)/admin/console-screen";
import { ExportLinks } from "@/app/(console)/admin/export-links";
import { EventList } from "@/components/lists/event-list";
import { Pager } from "@/components/lists/pager";
import { findEvents } from "@/lib/platform/audit/log";
import { routes } from "@/lib/platform/routes";
import { queryParameter } from "@/lib/web/request/request";
import { requireSiteRole } from "@/lib/web/session/session-guards";
import type { ReactNode } from "react";
import { ConsoleScreen } from "../console-screen";
import { requestedSiteFilter, SiteFilters } from "./filters";

export default async function AuditPage(): Promise<ReactNode> {
  const { ctx, role } = await requireSiteRole(READERS);
  const { items, next } = await findEvents(ctx, await requestedSiteFilter(ctx), await queryParameter("after"));
  return (
    <ConsoleScreen tab={routes.adminAudit} title="Audit log" layout="full">
      <div className="card stack">
        <SiteFilters ctx={ctx} />
        <EventList events={items} reader="admin" />
        <Pager next={next} />
        <ExportLinks formats={{ csv: "Export as CSV", jsonl: "Export as JSON lines" }}>
          {role === "operator" && <a href={routes.adminWebhooks}>Send events elsewhere</a>}
        </ExportLinks>
      </div>
    </ConsoleScreen>
  );
}
