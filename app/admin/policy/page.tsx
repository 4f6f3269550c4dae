import { Checkbox, Select } from "@/components/fields";
import { Form, Submit } from "@/components/form";
import { GraceField } from "@/components/number-fields";
import { Section } from "@/components/section";
import { countUnenrolled } from "@/lib/operator/users";
import { plural } from "@/lib/platform/format";
import { routes } from "@/lib/platform/routes";
import { sitePolicy, twoFactorPolicy } from "@/lib/site/policy";
import { requireOperator } from "@/lib/web/session-guards";
import type { ReactNode } from "react";
import { ConsoleScreen } from "../console-screen";
import { saveReviewPolicy, saveTwoFactorPolicy } from "./actions";

export default async function SitePolicyPage(): Promise<ReactNode> {
  const { ctx } = await requireOperator("recent");
  const policy = await sitePolicy(ctx);
  const twoFactor = await twoFactorPolicy(ctx);
  return (
    <ConsoleScreen tab={routes.adminPolicy} title="Site policy">
      <Section title="Two-factor sign-in for everyone">
        <p>
          Teams can be stricter than this. Requiring it mails everyone who has not turned it on: at present{" "}
          {plural(await countUnenrolled(ctx), "user")}.
        </p>
        <Form action={saveTwoFactorPolicy}>
          <Select
            name="policy"
            label="Policy"
            defaultValue={twoFactor.policy}
            options={{
              optional: "Optional: no prompt",
              encouraged: "Encouraged: a prompt that can be snoozed",
              required: "Required, after a grace period",
            }}
          />
          <GraceField
            defaultValue={twoFactor.graceDays}
            hint="Counts only if it is required. It runs from then, or from a later sign-up. 0 means at once."
          />
          <Submit look="plain">Save two-factor policy</Submit>
        </Form>
      </Section>
      <Section title="Identity reviews">
        <p>
          Someone with no backup code and no mailbox can send an ID for an operator to review. Without this, they are
          told that there is no way back.
        </p>
        <Form action={saveReviewPolicy}>
          <Checkbox name="identityReview" label="Accept identity reviews" defaultChecked={policy.identityReview} />
          <Submit look="plain">Save review policy</Submit>
        </Form>
      </Section>
    </ConsoleScreen>
  );
}
