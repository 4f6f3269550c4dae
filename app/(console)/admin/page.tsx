import { Search } from "@/components/lists/list-filters";
import { factorShare, firstSteps, needingAttention } from "@/lib/operator/overview";
import { SITE_ROLES } from "@/lib/platform/actor";
import { signInDays } from "@/lib/platform/audit/sign-in-days";
import { routes, withQuery } from "@/lib/platform/routes";
import { VERSION } from "@/lib/platform/version";
import { failingSources } from "@/lib/sources/record";
import { queryParameter } from "@/lib/web/request/request";
import { requireSiteRole } from "@/lib/web/session/session-guards";
import { failingWebhooks } from "@/lib/webhooks/deliveries";
import { redirect } from "next/navigation";
import type { ReactNode } from "react";
import { ConsoleScreen } from "./console-screen";
import { FirstSteps } from "./first-steps";
import { NeedsAttention } from "./needs-attention";
import { EnrolledShare, SignInChart } from "./overview-charts";

export default async function OverviewPage(): Promise<ReactNode> {
  const { ctx, role } = await requireSiteRole(SITE_ROLES);
  const term = await queryParameter("q");
  if (term || role === "help-desk") redirect(withQuery(routes.adminUsers, { q: term }));
  const steps = role === "operator" && (await firstSteps(ctx));
  return (
    <ConsoleScreen tab={routes.admin} title="Overview" layout="full">
      {steps && <FirstSteps steps={steps} />}
      {role === "operator" && (
        <NeedsAttention
          attention={await needingAttention(ctx)}
          sources={await failingSources(ctx)}
          webhooks={await failingWebhooks(ctx)}
        />
      )}
      <div className="columns">
        <EnrolledShare share={await factorShare(ctx)} />
        <SignInChart days={await signInDays(ctx)} />
      </div>
      <div className="card">
        <Search label="Find someone by name or address" action={routes.adminUsers} />
      </div>
      <p className="muted small">Sallyport {VERSION}</p>
    </ConsoleScreen>
  );
}
