import { deleteApp, saveApp } from "@/app/(console)/admin/apps/actions";
import { AppFields } from "@/app/(console)/admin/apps/app-fields";
import { ConsoleScreen, READERS } from "@/app/(console)/admin/console-screen";
import { LocalTime } from "@/components/display/local-time";
import { Section } from "@/components/display/section";
import { Confirm } from "@/components/forms/confirm";
import { Form, Submit } from "@/components/forms/form";
import { OneFormAtATime } from "@/components/forms/one-form-at-a-time";
import { Item, Items } from "@/components/lists/items";
import { findApp } from "@/lib/apps/apps";
import { speaksOidc } from "@/lib/apps/oidc";
import { isRadius } from "@/lib/apps/radius";
import { refusalsOf } from "@/lib/apps/refusals";
import { routes, withQuery } from "@/lib/platform/routes";
import { plural } from "@/lib/platform/text/format";
import { sitePolicy } from "@/lib/policy/site";
import { requireSiteRole } from "@/lib/web/session/session-guards";
import { audienceWords } from "@/lib/web/wording/sso";
import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { ConnectSection } from "./connect-section";
import { AppFacts } from "./facts";
import { SamlSection } from "./saml-section";

export default async function AppPage({ params }: PageProps<"/admin/apps/[id]">): Promise<ReactNode> {
  const { ctx, role } = await requireSiteRole(READERS);
  const app = (await findApp(ctx, (await params).id)) ?? notFound();
  const hidden = { app: app.id };
  const refusals = await refusalsOf(ctx, app.id);
  const frame = {
    tab: routes.adminApps,
    title: app.name,
    lead: audienceWords(app, await sitePolicy(ctx)),
    back: { href: routes.adminApps, label: "All apps" },
  };
  const evidence = (
    <p className="row small">
      <a href={routes.adminAppAccess(app.id)}>Who may enter</a>
      <a href={withQuery(routes.adminAudit, { app: app.id })}>Its events</a>
    </p>
  );
  if (role === "auditor")
    return (
      <ConsoleScreen {...frame}>
        {evidence}
        <AppFacts app={app} />
      </ConsoleScreen>
    );
  return (
    <ConsoleScreen {...frame}>
      {evidence}
      <OneFormAtATime />
      {(app.proxyOrigin || speaksOidc(app) || isRadius(app)) && <ConnectSection ctx={ctx} app={app} />}
      {app.samlEntityId && <SamlSection ctx={ctx} app={app} />}
      <Section title="Refused requests">
        <Items empty="None in the last week.">
          {refusals.map(({ cause, mend, count, lastAt }) => (
            <Item
              key={cause}
              icon="warning"
              tone="warning"
              title={cause}
              detail={
                <>
                  {mend} · {plural(count, "time")}, last <LocalTime time={lastAt} relative />
                </>
              }
            />
          ))}
        </Items>
      </Section>
      <Section title="Settings">
        <Form action={saveApp} hidden={hidden} outcomeAtEnd>
          <AppFields ctx={ctx} stored={app} />
          <Submit>Save</Submit>
        </Form>
      </Section>
      <Confirm action={deleteApp} hidden={hidden} label="Remove app" confirm="Remove it for good">
        All tokens of {app.name} stop working, and nobody can sign in to it. It is sent no logout, so any sessions of
        its own go on.
      </Confirm>
    </ConsoleScreen>
  );
}
