import { AppScreen } from "@/components/app-screen";
import { Notice } from "@/components/display/notice";
import { AppDownloads } from "@/components/factors/app-downloads";
import { KeyPanel } from "@/components/factors/key-panel";
import { CodeField } from "@/components/forms/credential-fields";
import { Field } from "@/components/forms/fields";
import { Form, Submit } from "@/components/forms/form";
import { MandateNotice } from "@/components/frame/enrolment-banner";
import { CODES_PER_SET } from "@/lib/factors/backup-codes/sets";
import { authenticatorsOf } from "@/lib/factors/totp/authenticators";
import type { Authenticator } from "@/lib/platform/generated/client";
import { routes, withQuery } from "@/lib/platform/routes";
import { phoneSystem } from "@/lib/platform/text/device";
import { offerKey } from "@/lib/self-service/enrolment";
import type { CurrentSession } from "@/lib/sign-in/current-session";
import type { PageTranslator } from "@/lib/web/language/language";
import { translator } from "@/lib/web/language/language";
import { onward, queryParameter, requestedNext } from "@/lib/web/request/request";
import type { Guarded } from "@/lib/web/session/session-guards";
import { loginPath } from "@/lib/web/wording/arrivals";
import { redirect } from "next/navigation";
import type { ReactNode } from "react";
import { confirmCode, startOver } from "./actions";
import { SetupSteps } from "./steps";
import { WaysOut } from "./ways-out";

export async function ScanKey({ ctx, session }: Guarded): Promise<ReactNode> {
  const offer = await offerKey(ctx, session);
  if (!offer.ok) redirect(loginPath("session-ended", await requestedNext()));

  const recovering = session.standing === "recovering";
  const first = !session.enrolled || recovering;
  const apps = first ? [] : await authenticatorsOf(ctx, session.user.id);
  // Someone with one app who comes here unprompted has most likely lost it.
  const wanted = (await queryParameter("replace")) ?? (apps.length === 1 ? apps[0]?.id : undefined);
  const replaced = apps.find(({ id }) => id === wanted);
  const t = await translator();
  const { title, lead, button } = wordsOfSetup(t, session, replaced, await onward(routes.setup, { replace: "none" }));
  return (
    <AppScreen layout="wide" focused title={title} lead={lead} above={first && <SetupSteps current={0} />}>
      {session.standing === "must-enrol" && <MandateNotice ctx={ctx} session={session} />}
      {offer.followsAnother && <Notice tone="warning">{t("setup.new-key")}</Notice>}
      <div className="stack tight">
        <h2>{t("setup.scan-heading")}</h2>
        <KeyPanel uri={offer.uri} manualKey={offer.manualKey} />
      </div>
      <Form action={confirmCode} hidden={{ replaces: replaced?.id ?? "" }} className="stack divided">
        <div className="code-form stack">
          {!first && (
            <Field
              name="name"
              label={t("setup.name-optional")}
              required={false}
              autoComplete="off"
              hint={t("setup.name-hint")}
            />
          )}
          {/* On a phone, the keyboard would cover the link to the app. */}
          <CodeField label={t("setup.code")} autoFocus={!phoneSystem(ctx.client.userAgent)} />
        </div>
        {first && <p className="muted">{t("setup.codes-follow", { count: CODES_PER_SET })}</p>}
        <Submit>{button}</Submit>
      </Form>
      <div className="stack tight divided">
        <h2>{t("setup.no-authenticator-app-yet")}</h2>
        <p className="muted small">{t("setup.any-app")}</p>
        <AppDownloads userAgent={ctx.client.userAgent} />
      </div>
      <div className="row spread divided">
        <Form action={startOver}>
          <Submit look="link">{t("setup.start-over")}</Submit>
        </Form>
        {!replaced && (
          <a className="needs-script" href={withQuery(routes.addPasskey, { next: await requestedNext() })}>
            {t("setup.passkey-instead")}
          </a>
        )}
      </div>
      <WaysOut ctx={ctx} session={session} />
    </AppScreen>
  );
}

function wordsOfSetup(
  t: PageTranslator,
  { standing, enrolled }: CurrentSession,
  replaced: Authenticator | undefined,
  addInstead: string,
): { title: string; lead?: ReactNode; button: string } {
  const replace = { title: t("setup.replace-your-authenticator"), button: t("setup.replace-my-authenticator") };
  if (standing === "recovering") return { ...replace, lead: t("setup.lead-recovery") };
  if (replaced)
    return {
      ...replace,
      lead: t.rich("setup.lead-replace", { name: replaced.name, link: addInstead }),
    };
  if (!enrolled) return { title: t("common.set-up-two-factor"), button: t("setup.turn-on") };
  return {
    title: t("common.add-an-authenticator-app"),
    lead: t.rich("setup.lead-another", { link: routes.security }),
    button: t("setup.add-this-app"),
  };
}
