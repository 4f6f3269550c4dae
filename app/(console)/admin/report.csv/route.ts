import { READERS } from "@/app/(console)/admin/console-screen";
import { recordExport } from "@/lib/evidence/audit-export";
import { EXCEPTION_COLUMNS, makeReport, PEOPLE_COLUMNS } from "@/lib/evidence/report";
import { csvDownload } from "@/lib/web/download";
import { queryParameter } from "@/lib/web/request/request";
import { requireSiteRole } from "@/lib/web/session/session-guards";

export async function GET(): Promise<Response> {
  const { ctx } = await requireSiteRole(READERS);
  await recordExport(ctx, "2FA report");
  const { exceptions, people } = await makeReport(ctx);
  return (await queryParameter("list")) === "exceptions"
    ? csvDownload("2fa-exceptions", EXCEPTION_COLUMNS, [exceptions])
    : csvDownload("2fa-people", PEOPLE_COLUMNS, [people]);
}
