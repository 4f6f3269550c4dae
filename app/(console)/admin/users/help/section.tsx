import { Notice } from "@/components/display/notice";
import { Section } from "@/components/display/section";
import { Select, TextArea } from "@/components/forms/fields";
import { Form, Submit } from "@/components/forms/form";
import { isActive } from "@/lib/accounts/active";
import { mayResetPassword } from "@/lib/accounts/passwords/allowed";
import { siteRoleOf } from "@/lib/accounts/site-roles";
import type { HelpAct } from "@/lib/operator/organisation/help-desk";
import type { User } from "@/lib/platform/generated/client";
import { refused } from "@/lib/platform/outcome";
import { hasEnded } from "@/lib/platform/period";
import { isAccountDormant } from "@/lib/policy/mandates/mandates";
import { lacksWayIn } from "@/lib/sign-in/sign-up/activate";
import type { InConsole } from "@/lib/web/session/session-guards";
import { plainWords } from "@/lib/web/wording";
import { HELP_ACTS } from "@/lib/web/wording/console";
import type { ReactNode } from "react";
import { helpUser } from "./actions";

/** An operator does the other things with no reason given, in the section on access. */
export async function HelpSection({
  ctx,
  role,
  user,
  enrolled,
}: InConsole & { user: User; enrolled: boolean }): Promise<ReactNode> {
  const inactive = user.disabledAt !== null || hasEnded(user, ctx.clock());
  const dormant = await isAccountDormant(ctx, user);
  const overridable = user.managed && (enrolled || dormant) && !siteRoleOf(user) && isActive(user, ctx.clock());
  if (role === "operator" && !overridable) return null;
  if (siteRoleOf(user) || inactive)
    return (
      <Section title="Help them">
        <p>
          {inactive
            ? "This account can’t sign in. Only an operator or its source changes that."
            : plainWords(refused("has-a-role"))}
        </p>
      </Section>
    );

  const mayReset = await mayResetPassword(ctx, user);
  const others: HelpAct[] = (await lacksWayIn(ctx, user))
    ? ["resend-invitation"]
    : [...(mayReset ? (["reset-password"] as const) : []), "end-sessions"];
  const acts: HelpAct[] = [...(overridable ? (["override"] as const) : []), ...(role === "operator" ? [] : others)];
  return (
    <Section title="Help them">
      {dormant && (
        <Notice tone="warning">
          This account is dormant. They can set up a second factor only with an override code.
        </Notice>
      )}
      <p>
        A thief would ask in just the same way. Check who it is in person, or on a number that you already had.{" "}
        {overridable
          ? "With an override code and their password, they replace their second factors. If the password is lost too, have them reset it first."
          : enrolled && "This account is not managed, so only an operator can reset its second factor."}
      </p>
      <Form action={helpUser} hidden={{ user: user.id }}>
        <Select
          name="act"
          label="What to do"
          options={Object.fromEntries(acts.map((act) => [act, HELP_ACTS[act].label]))}
        />
        <TextArea
          name="why"
          label="Reason, and how you checked who it is"
          rows={2}
          hint="This goes into the audit log. The account is told by mail what you did."
        />
        <Submit>{user.highValue && role === "help-desk" ? "Ask a second person to agree" : "Do it"}</Submit>
      </Form>
    </Section>
  );
}
