import { signIn } from "@/app/(sign-in)/login/actions";
import { AppScreen } from "@/components/app-screen";
import { ButtonLink } from "@/components/display/button-link";
import { Notice } from "@/components/display/notice";
import { BudgetNotice, LockTimer } from "@/components/factors/budget-notice";
import { PasskeyAnswer, PasskeySignIn } from "@/components/factors/passkey-buttons";
import { ProviderButtons } from "@/components/factors/provider-buttons";
import { BackupCodeField, CodeField, EmailField, PasswordField, SentOnce } from "@/components/forms/credential-fields";
import { Form, Submit } from "@/components/forms/form";
import type { Authentication } from "@/lib/accounts/authentication";
import { findReauthToken } from "@/lib/accounts/first-proof";
import { firstStepsOf } from "@/lib/accounts/identities";
import { arePasswordsOn } from "@/lib/accounts/passwords/allowed";
import { freshSince } from "@/lib/apps/access";
import { routes, withQuery } from "@/lib/platform/routes";
import type { OpenRequest } from "@/lib/protocols/protocol";
import { codeFormFor } from "@/lib/sign-in/second-factor/code-form";
import { lacksOnly } from "@/lib/sign-in/standing";
import { carriesDraft } from "@/lib/web/forms/drafts";
import { translator } from "@/lib/web/language/language";
import { destinationRequest } from "@/lib/web/request/app-request";
import { queryParameter, requestedNext } from "@/lib/web/request/request";
import { requireSession } from "@/lib/web/session/session-guards";
import type { ReactNode } from "react";
import { confirmIdentity, confirmWithProvider, stepUpPasskeyOptions } from "./actions";

export default async function StepUpPage(): Promise<ReactNode> {
  const guarded = await requireSession({ alsoAdmit: ["must-enrol"] });
  const { user, enrolled, hasPasskey } = guarded.session;
  const asked = await queryParameter("with");
  const onlyPasskey = asked === "passkey" && hasPasskey;
  const { app: byApp, hasCodes } = onlyPasskey ? { app: undefined, hasCodes: false } : await codeFormFor(guarded);
  const next = await requestedNext();
  const request = await destinationRequest();
  const app = request?.app.name;
  const alone =
    lacksOnly(guarded.ctx, guarded.session, onlyPasskey ? "passkey" : "totp") && wouldDo(guarded.session, request);
  const byBackupCode = asked === "backup-code";
  const token = await queryParameter("token");
  const reauth = (await findReauthToken(guarded.ctx, user.id, "step-up", token)) && token;
  const otherWay = withQuery(routes.stepUp, { with: byBackupCode ? undefined : "backup-code", token: reauth, next });
  const { password, providers } = await firstStepsOf(guarded.ctx, user.id);
  const t = await translator();
  const frame = {
    layout: "narrow",
    focused: true,
    icon: "lock",
    title: t("step-up.title"),
    lead: onlyPasskey
      ? t("step-up.lead-passkey")
      : app
        ? t.rich(alone ? "step-up.lead-factor" : "step-up.lead-app", { app })
        : t(carriesDraft(next) ? "step-up.lead-kept" : "step-up.lead"),
  } as const;
  const expired = token && !reauth && <Notice tone="warning">{t("step-up.expired")}</Notice>;
  if (!password && !reauth && !alone)
    return (
      <AppScreen {...frame}>
        {expired}
        <ProviderButtons action={confirmWithProvider} providers={providers} verb="confirm" alone />
        {hasPasskey && (
          <Form action={signIn}>
            <PasskeySignIn words={t.patterns("passkey-prompt")} />
          </Form>
        )}
        {(await arePasswordsOn(guarded.ctx)) && (
          <p className="row beneath">
            <a href={withQuery(routes.changePassword, { next })}>{t("step-up.password-by-mail")}</a>
          </p>
        )}
      </AppScreen>
    );

  const budget = !byBackupCode && byApp?.budget;
  const locked = budget && !budget.ok;
  return (
    <AppScreen {...frame}>
      {expired}
      <Form
        action={confirmIdentity}
        hidden={{ kind: byBackupCode ? "backup-code" : "totp", ...(reauth ? { reauth } : alone && { alone: "1" }) }}
        standing={budget && <BudgetNotice budget={budget} />}
      >
        {locked && (
          <>
            {hasCodes && (
              <ButtonLink href={otherWay} primary={!hasPasskey}>
                {t("common.use-backup-code-instead")}
              </ButtonLink>
            )}
            <LockTimer ctx={guarded.ctx} lock={budget} />
          </>
        )}
        {reauth ? (
          <Notice tone="success">{enrolled ? t("step-up.first-step-done") : t("step-up.that-worked")}</Notice>
        ) : (
          !alone && (
            <>
              <EmailField defaultValue={user.email} readOnly />
              <PasswordField autoFocus />
            </>
          )
        )}
        <SentOnce />
        {enrolled &&
          (byBackupCode ? (
            <BackupCodeField />
          ) : (
            byApp && <CodeField digits={byApp.digits} countdown={byApp.countdown} autoFocus={alone && !locked} />
          ))}
        <div className="stack tight">
          {(!enrolled || byBackupCode || byApp) && (
            <Submit look={locked ? "plain" : "primary"}>{t("step-up.confirm")}</Submit>
          )}
          {hasPasskey && !byBackupCode && (
            <PasskeyAnswer
              words={t.patterns("passkey-prompt")}
              getOptions={stepUpPasskeyOptions}
              primary={!byApp || locked}
            />
          )}
        </div>
      </Form>
      {!reauth && !alone && <ProviderButtons action={confirmWithProvider} providers={providers} verb="confirm" />}
      {enrolled && !locked && (hasCodes || byBackupCode) && (
        <p className="row beneath">
          <a href={otherWay}>
            {byBackupCode
              ? byApp
                ? t("common.use-authenticator-app-instead")
                : t("common.use-passkey-instead")
              : t("common.use-backup-code-instead")}
          </a>
        </p>
      )}
    </AppScreen>
  );
}

/** Whether the first step that they gave is good enough for where they are going. */
function wouldDo({ methods, provedAt }: Authentication, request: OpenRequest | undefined): boolean {
  const since = request && freshSince(request.freshness);
  return (request && !since) || (!methods.includes("provider-session") && !(since && provedAt < since));
}
