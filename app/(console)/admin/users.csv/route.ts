import { READERS } from "@/app/(console)/admin/console-screen";
import { requestedUserFilter } from "@/app/(console)/admin/users/filters";
import { siteRoleOf } from "@/lib/accounts/site-roles";
import { recordExport } from "@/lib/evidence/audit-export";
import type { UserSummary } from "@/lib/operator/find-users";
import { findUsers } from "@/lib/operator/find-users";
import { allPages } from "@/lib/platform/database/paging";
import { csvDownload } from "@/lib/web/download";
import { queryParameter } from "@/lib/web/request/request";
import { requireSiteRole } from "@/lib/web/session/session-guards";
import { inactiveWord } from "@/lib/web/wording/console";

export async function GET(): Promise<Response> {
  const { ctx } = await requireSiteRole(READERS);
  const [term = "", filter] = [await queryParameter("q"), await requestedUserFilter()];
  await recordExport(ctx, "people");
  return csvDownload<UserSummary>(
    "people",
    {
      email: (user) => user.email,
      name: (user) => user.name,
      username: (user) => user.username,
      state: (user) => inactiveWord(user, ctx.clock())?.toLowerCase() ?? "active",
      enrolled: (user) => user.enrolled,
      role: (user) => siteRoleOf(user) ?? null,
      managed: (user) => user.managed,
      source: (user) => user.sourceName,
      starts: (user) => user.startsAt,
      ends: (user) => user.endsAt,
      lastSignIn: (user) => user.lastSignInAt,
      created: (user) => user.createdAt,
    },
    allPages((cursor) => findUsers(ctx, term, cursor, { ...filter, size: 5000 })),
  );
}
