import { BackupCodeField, SentOnce } from "@/components/forms/credential-fields";
import { Form, Submit } from "@/components/forms/form";
import { routes, withQuery } from "@/lib/platform/routes";
import { codeFormFor } from "@/lib/sign-in/second-factor/code-form";
import { translator } from "@/lib/web/language/language";
import { requirePendingSignIn } from "@/lib/web/session/session-guards";
import type { ReactNode } from "react";
import { answerChallenge } from "../actions";
import { ChallengeScreen } from "../challenge-screen";

export default async function BackupCodePage(): Promise<ReactNode> {
  const pending = await requirePendingSignIn();
  const t = await translator();
  const otherWay = (
    <a href={withQuery(routes.challenge, { next: pending.next })}>
      {(await codeFormFor(pending)).app ? t("common.use-authenticator-app-instead") : t("common.use-passkey-instead")}
    </a>
  );
  return (
    <ChallengeScreen pending={pending} title={t("backup-code-step.title")} icon="codes" otherWay={otherWay}>
      <p>{t("backup-code-step.body")}</p>
      <Form action={answerChallenge} hidden={{ kind: "backup-code" }}>
        <SentOnce />
        <BackupCodeField autoFocus />
        <Submit>{t("common.verify")}</Submit>
      </Form>
    </ChallengeScreen>
  );
}
