import { AppScreen } from "@/components/app-screen";
import { BudgetNotice } from "@/components/budget-notice";
import { BackupCodeField, CodeField, EmailField, PasswordField } from "@/components/credential-fields";
import { Form, Submit } from "@/components/form";
import { routes, withQuery } from "@/lib/platform/routes";
import { queryParameter, requestedNext } from "@/lib/web/request";
import { requireSession } from "@/lib/web/session-guards";
import type { ReactNode } from "react";
import { confirmIdentity } from "./actions";

export default async function StepUpPage(): Promise<ReactNode> {
  const guarded = await requireSession("must-enrol");
  const { user, enrolled } = guarded.session;
  const next = await requestedNext();
  const byBackupCode = (await queryParameter("with")) === "backup-code";
  const otherWay = withQuery(routes.stepUp, { with: byBackupCode ? undefined : "backup-code", next });

  return (
    <AppScreen
      layout="narrow"
      title="Confirm it's you"
      lead="What you are about to do is sensitive. You'll go straight back to it."
    >
      <Form
        action={confirmIdentity}
        hidden={{ kind: byBackupCode ? "backup-code" : "totp" }}
        standing={!byBackupCode && <BudgetNotice {...guarded} />}
      >
        <EmailField defaultValue={user.email} readOnly />
        <PasswordField autoFocus />
        {enrolled && (byBackupCode ? <BackupCodeField /> : <CodeField />)}
        <Submit>Confirm</Submit>
      </Form>
      {enrolled && (
        <p className="divided">
          <a href={otherWay}>{byBackupCode ? "Use authenticator app instead" : "Use backup code instead"}</a>
        </p>
      )}
    </AppScreen>
  );
}
