import { Form, Submit } from "@/components/forms/form";
import { Screen } from "@/components/frame/screen";
import { isRegistered, startOf } from "@/lib/apps/addresses";
import { findApp } from "@/lib/apps/apps";
import { offlineAccessOf } from "@/lib/apps/lasting-access";
import { listed } from "@/lib/platform/language/phrase";
import { routes, withQuery } from "@/lib/platform/routes";
import { readable } from "@/lib/platform/text/email";
import { translator } from "@/lib/web/language/language";
import { queryParameter, requestContext, requestUrl } from "@/lib/web/request/request";
import { optionalSession, orUnavailable } from "@/lib/web/session/session-guards";
import { loginPath } from "@/lib/web/wording/arrivals";
import { redirect } from "next/navigation";
import type { ReactNode } from "react";
import { Leaving } from "../leaving";
import { signOutForApp } from "./actions";

/** An app's logout request ends here. It asks first, since any site could send a browser to it. */
export default async function AppSignOutPage(): Promise<ReactNode> {
  const session = await optionalSession();
  const ctx = await requestContext();
  const app = await orUnavailable(findApp(ctx, (await queryParameter("app")) ?? ""));
  const { query } = await requestUrl();
  const to = query.get("to") ?? "";
  const back = app && isRegistered(app, app.logoutUris, to) ? new URL(to) : undefined;
  const t = await translator();
  if (query.has("state")) back?.searchParams.set("state", query.get("state") ?? "");

  const saml = query.get("saml");
  if (!session && saml)
    return (
      <Leaving title={t("app-sign-out.you-are-signed-out")} to={withQuery(routes.saml("resume"), { request: saml })} />
    );
  if (!session)
    return back ? (
      <Leaving title={t("app-sign-out.you-are-signed-out")} to={back.href} />
    ) : (
      redirect(loginPath("signed-out"))
    );
  const staying = await orUnavailable(offlineAccessOf(ctx, session.user.id));
  return (
    <Screen
      title={t("app-sign-out.title")}
      icon="sign-out"
      beneath={<a href={(app && startOf(app)) ?? routes.home}>{t("app-sign-out.stay-signed-in")}</a>}
    >
      <p>
        {app && !app.offline && !app.samlEntityId
          ? t.rich("app-sign-out.effect-named", { email: readable(session.user.email), app: app.name })
          : t.rich("app-sign-out.effect", { email: readable(session.user.email) })}
      </p>
      {staying.length > 0 && (
        <p>
          {t.rich("app-sign-out.staying", {
            apps: listed(staying.map((held) => held.app.name)),
            link: routes.security,
          })}
        </p>
      )}
      <Form action={signOutForApp}>
        <Submit>{t("common.sign-out")}</Submit>
      </Form>
    </Screen>
  );
}
