import { BudgetNotice } from "@/components/budget-notice";
import { CodeField } from "@/components/credential-fields";
import { Form, Submit } from "@/components/form";
import { routes, withQuery } from "@/lib/platform/routes";
import { requirePendingSignIn } from "@/lib/web/session-guards";
import type { ReactNode } from "react";
import { answerChallenge } from "../actions";
import { ChallengeScreen } from "../challenge-screen";

export default async function ChallengePage(): Promise<ReactNode> {
  const pending = await requirePendingSignIn();
  const otherWay = <a href={withQuery(routes.backupCode, { next: pending.next })}>Use backup code instead</a>;
  return (
    <ChallengeScreen pending={pending} title="Enter the code from your app" otherWay={otherWay}>
      <Form action={answerChallenge} hidden={{ kind: "totp" }} standing={<BudgetNotice {...pending} />}>
        <CodeField autoFocus />
        <Submit>Verify</Submit>
      </Form>
    </ChallengeScreen>
  );
}
