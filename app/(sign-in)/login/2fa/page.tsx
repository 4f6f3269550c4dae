import { answerChallenge, challengePasskeyOptions } from "@/app/(sign-in)/login/actions";
import { ChallengeScreen } from "@/app/(sign-in)/login/challenge-screen";
import { ButtonLink } from "@/components/display/button-link";
import { BudgetNotice, LockTimer } from "@/components/factors/budget-notice";
import { CanMakePasskey, PasskeyAnswer } from "@/components/factors/passkey-buttons";
import { CodeField, SentOnce } from "@/components/forms/credential-fields";
import { Checkbox } from "@/components/forms/fields";
import { Form, Submit } from "@/components/forms/form";
import { routes, withQuery } from "@/lib/platform/routes";
import { sitePolicy } from "@/lib/policy/site";
import { TRUST_DAYS } from "@/lib/policy/trusted-browsers";
import { codeFormFor } from "@/lib/sign-in/second-factor/code-form";
import { translator } from "@/lib/web/language/language";
import { requirePendingSignIn } from "@/lib/web/session/session-guards";
import type { ReactNode } from "react";

export default async function ChallengePage(): Promise<ReactNode> {
  const pending = await requirePendingSignIn();
  const { ctx, session, next } = pending;
  const { app: byApp, mayTrust, hasCodes } = await codeFormFor(pending);
  const budget = byApp?.budget;
  const locked = budget && !budget.ok;
  const backupCode = withQuery(routes.backupCode, { next });
  // The sign-in page has asked everyone else.
  const stayDays = session.methods.includes("password") ? 0 : (await sitePolicy(ctx)).staySignedIn;
  const t = await translator();
  const passkey = session.hasPasskey && (
    <PasskeyAnswer
      words={t.patterns("passkey-prompt")}
      getOptions={challengePasskeyOptions}
      primary={!byApp || locked}
    />
  );

  return (
    <ChallengeScreen
      pending={pending}
      title={locked ? t("challenge.title-locked") : byApp ? t("challenge.title") : t("challenge.title-passkey")}
      icon={locked ? "lock" : byApp ? "phone" : "passkey"}
      otherWay={!locked && hasCodes && <a href={backupCode}>{t("common.use-backup-code-instead")}</a>}
    >
      <Form action={answerChallenge} hidden={{ kind: "totp" }} standing={budget && <BudgetNotice budget={budget} />}>
        <SentOnce />
        {locked && (
          <>
            <div className="stack tight">
              {passkey}
              {hasCodes && (
                <ButtonLink href={backupCode} primary={!passkey}>
                  {t("common.use-backup-code-instead")}
                </ButtonLink>
              )}
            </div>
            <LockTimer ctx={ctx} lock={budget} />
          </>
        )}
        {/* Before the code, whose last digit sends the form. */}
        {mayTrust && <Checkbox name="trust" label={t("challenge.trust", { days: TRUST_DAYS })} />}
        {stayDays > 0 && <Checkbox name="stay" label={t("login.stay", { days: stayDays })} />}
        {byApp && !session.hasPasskey && <CanMakePasskey />}
        {byApp && <CodeField digits={byApp.digits} countdown={byApp.countdown} autoFocus={!locked} />}
        <div className="stack tight">
          {byApp && <Submit look={locked ? "plain" : "primary"}>{t("common.verify")}</Submit>}
          {!locked && passkey}
        </div>
      </Form>
    </ChallengeScreen>
  );
}
