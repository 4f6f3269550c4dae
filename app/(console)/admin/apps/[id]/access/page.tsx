import { ConsoleScreen, READERS } from "@/app/(console)/admin/console-screen";
import { ExportLinks } from "@/app/(console)/admin/export-links";
import { LocalTime } from "@/components/display/local-time";
import { Badge } from "@/components/display/notice";
import { Details, Item, Items } from "@/components/lists/items";
import { Pager } from "@/components/lists/pager";
import { nameAndAddress } from "@/lib/accounts/names";
import { findApp } from "@/lib/apps/apps";
import { findAccess } from "@/lib/evidence/app-access";
import { routes } from "@/lib/platform/routes";
import { readable } from "@/lib/platform/text/email";
import { sitePolicy } from "@/lib/policy/site";
import { queryParameter } from "@/lib/web/request/request";
import { requireSiteRole } from "@/lib/web/session/session-guards";
import { factorWords, whenWords } from "@/lib/web/wording/evidence";
import { audienceWords } from "@/lib/web/wording/sso";
import { notFound } from "next/navigation";
import type { ReactNode } from "react";

export default async function AccessPage({ params }: PageProps<"/admin/apps/[id]/access">): Promise<ReactNode> {
  const { ctx } = await requireSiteRole(READERS);
  const app = (await findApp(ctx, (await params).id)) ?? notFound();
  const { items, next } = await findAccess(ctx, app, await queryParameter("after"));
  return (
    <ConsoleScreen
      tab={routes.adminApps}
      title={`Who may enter ${app.name}`}
      lead={audienceWords(app, await sitePolicy(ctx))}
      back={{ href: routes.adminApp(app.id), label: app.name }}
      layout="full"
    >
      <div className="card stack">
        <Items empty="Nobody may enter.">
          {items.map((row) => {
            const { id, email, name, why, groups, factors, firstMust, lastEnteredAt } = row;
            return (
              <Item
                key={id}
                icon={email ? "person" : "key"}
                title={
                  <>
                    {email ? (
                      <a href={routes.adminUser(id)}>{nameAndAddress({ name, email: readable(email) })}</a>
                    ) : (
                      name
                    )}{" "}
                    {firstMust && <Badge tone="warning">{whenWords(row)}</Badge>}
                  </>
                }
                detail={
                  <Details>
                    {why}
                    {groups.length > 0 && `Groups: ${groups.join(", ")}`}
                    {email && (factors.length > 0 ? factorWords(factors) : "No second factor")}
                    {lastEnteredAt ? (
                      <>
                        {email ? "Last entered" : "Key last used"} <LocalTime time={lastEnteredAt} relative />
                      </>
                    ) : (
                      "No entry known"
                    )}
                  </Details>
                }
              />
            );
          })}
        </Items>
        <Pager next={next} />
        <ExportLinks />
      </div>
    </ConsoleScreen>
  );
}
