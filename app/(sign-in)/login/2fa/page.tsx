import { BudgetNotice } from "@/components/budget-notice";
import { CodeField, SentOnce } from "@/components/credential-fields";
import { Checkbox } from "@/components/fields";
import { Form, Submit } from "@/components/form";
import { PasskeyAnswer } from "@/components/passkey-buttons";
import { routes, withQuery } from "@/lib/platform/routes";
import { isTrustAllowed, TRUST_DAYS } from "@/lib/policy/trusted-browsers";
import { offersAppCode } from "@/lib/sign-in/prove-factor";
import { requirePendingSignIn } from "@/lib/web/session-guards";
import type { ReactNode } from "react";
import { answerChallenge, challengePasskeyOptions } from "../actions";
import { ChallengeScreen } from "../challenge-screen";

export default async function ChallengePage(): Promise<ReactNode> {
  const pending = await requirePendingSignIn();
  const otherWay = <a href={withQuery(routes.backupCode, { next: pending.next })}>Use backup code instead</a>;
  const { ctx, session } = pending;
  const byApp = await offersAppCode(pending);
  return (
    <ChallengeScreen
      pending={pending}
      title={byApp ? "Enter the code from your app" : "Confirm with your passkey"}
      otherWay={otherWay}
    >
      <Form action={answerChallenge} hidden={{ kind: "totp" }} standing={byApp && <BudgetNotice {...pending} />}>
        <SentOnce />
        {byApp && <CodeField autoFocus />}
        {(await isTrustAllowed(ctx, session.user.id)) && (
          <Checkbox name="trust" label={`Trust this browser for ${TRUST_DAYS} days`} />
        )}
        {byApp && <Submit>Verify</Submit>}
        {session.hasPasskey && <PasskeyAnswer getOptions={challengePasskeyOptions} primary={!byApp} />}
      </Form>
    </ChallengeScreen>
  );
}
