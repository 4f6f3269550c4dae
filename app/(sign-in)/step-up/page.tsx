import { AppScreen } from "@/components/app-screen";
import { BudgetNotice } from "@/components/budget-notice";
import { BackupCodeField, CodeField, EmailField, PasswordField, SentOnce } from "@/components/credential-fields";
import { Form, Submit } from "@/components/form";
import { PasskeyAnswer } from "@/components/passkey-buttons";
import { routes, withQuery } from "@/lib/platform/routes";
import { offersAppCode } from "@/lib/sign-in/prove-factor";
import { destinationApp } from "@/lib/web/app-request";
import { carriesDraft } from "@/lib/web/drafts";
import { queryParameter, requestedNext } from "@/lib/web/request";
import { requireSession } from "@/lib/web/session-guards";
import type { ReactNode } from "react";
import { confirmIdentity, stepUpPasskeyOptions } from "./actions";

export default async function StepUpPage(): Promise<ReactNode> {
  const guarded = await requireSession({ alsoAdmit: ["must-enrol"] });
  const { user, enrolled, hasPasskey } = guarded.session;
  const byApp = await offersAppCode(guarded);
  const next = await requestedNext();
  const app = await destinationApp();
  const byBackupCode = (await queryParameter("with")) === "backup-code";
  const otherWay = withQuery(routes.stepUp, { with: byBackupCode ? undefined : "backup-code", next });

  return (
    <AppScreen
      layout="narrow"
      title="Confirm it's you"
      lead={
        app ? (
          <>
            <strong>{app}</strong> asks for a fresh proof before it lets you in.
          </>
        ) : (
          `What you are about to do is sensitive.${carriesDraft(next) ? " What you entered is kept." : ""} You'll go straight back to it.`
        )
      }
    >
      <Form
        action={confirmIdentity}
        hidden={{ kind: byBackupCode ? "backup-code" : "totp" }}
        standing={byApp && !byBackupCode && <BudgetNotice {...guarded} />}
      >
        <EmailField defaultValue={user.email} readOnly />
        <PasswordField autoFocus />
        <SentOnce />
        {enrolled && (byBackupCode ? <BackupCodeField /> : byApp && <CodeField />)}
        {(!enrolled || byBackupCode || byApp) && <Submit>Confirm</Submit>}
        {hasPasskey && !byBackupCode && <PasskeyAnswer getOptions={stepUpPasskeyOptions} primary={!byApp} />}
      </Form>
      {enrolled && (
        <p className="divided">
          <a href={otherWay}>
            {byBackupCode ? `Use ${byApp ? "authenticator app" : "passkey"} instead` : "Use backup code instead"}
          </a>
        </p>
      )}
    </AppScreen>
  );
}
