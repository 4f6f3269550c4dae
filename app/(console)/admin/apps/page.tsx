import { READERS } from "@/app/(console)/admin/console-screen";
import { Badge } from "@/components/display/notice";
import { Section } from "@/components/display/section";
import { ActionButton } from "@/components/forms/confirm";
import { Form, Submit } from "@/components/forms/form";
import { OneFormAtATime } from "@/components/forms/one-form-at-a-time";
import { Item, Items } from "@/components/lists/items";
import { listApps } from "@/lib/apps/apps";
import { routes } from "@/lib/platform/routes";
import { sitePolicy } from "@/lib/policy/site";
import { requireSiteRole } from "@/lib/web/session/session-guards";
import { audienceWords } from "@/lib/web/wording/sso";
import type { ReactNode } from "react";
import { ConsoleScreen } from "../console-screen";
import { registerApp, rotateKeyForSaml, rotateKeyOfProvider } from "./actions";
import { AppFields } from "./app-fields";

export default async function AppsPage(): Promise<ReactNode> {
  const { ctx, role } = await requireSiteRole(READERS);
  const policy = await sitePolicy(ctx);
  const apps = await listApps(ctx);
  const lead =
    "An app signs its users in through OpenID Connect, SAML or RADIUS, or sits behind a reverse proxy that asks here.";
  return (
    <ConsoleScreen tab={routes.adminApps} title="Apps" lead={lead}>
      {role === "operator" && <OneFormAtATime />}
      <div className="card">
        <Items empty="No app is registered.">
          {apps.map((app) => (
            <Item
              key={app.id}
              icon="apps"
              title={<a href={routes.adminApp(app.id)}>{app.name}</a>}
              detail={audienceWords(app, policy)}
            >
              {app.samlKeyId && <Badge tone="info">On an old SAML key</Badge>}
              {!app.limited && <Badge tone="warning">Everyone</Badge>}
            </Item>
          ))}
        </Items>
      </div>
      {role === "operator" && (
        <>
          <Section title="Register an app">
            <Form action={registerApp} outcomeAtEnd>
              <AppFields ctx={ctx} />
              <Submit>Register</Submit>
            </Form>
          </Section>
          <Section title="Signing key">
            <p>Rotating is safe at any time. Apps already know the next key, and the present one stays published.</p>
            <ActionButton action={rotateKeyOfProvider} label="Rotate the signing key" />
            {apps.some(({ samlEntityId }) => samlEntityId) && (
              <>
                <p>
                  SAML has a key of its own. A new one is published beside the old, and each app stays on that until you
                  move it.
                </p>
                <ActionButton action={rotateKeyForSaml} label="Make a new SAML key" />
              </>
            )}
          </Section>
        </>
      )}
    </ConsoleScreen>
  );
}
