import { Checkbox } from "@/components/fields";
import { Form, Submit } from "@/components/form";
import { Section } from "@/components/section";
import { routes } from "@/lib/platform/routes";
import { sitePolicy } from "@/lib/site/policy";
import { requireOperator } from "@/lib/web/session-guards";
import type { ReactNode } from "react";
import { ConsoleScreen } from "../console-screen";
import { saveReviewPolicy } from "./actions";

export default async function SitePolicyPage(): Promise<ReactNode> {
  const { ctx } = await requireOperator("recent");
  const policy = await sitePolicy(ctx);
  return (
    <ConsoleScreen tab={routes.adminPolicy} title="Site policy">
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
