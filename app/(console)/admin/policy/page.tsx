import { Section } from "@/components/display/section";
import { Checkbox, Field, Select } from "@/components/forms/fields";
import { Form, Submit } from "@/components/forms/form";
import { GraceField, NumberField } from "@/components/forms/number-fields";
import { LONGEST_STAY_DAYS } from "@/lib/accounts/sessions/lifetime";
import { countUsers } from "@/lib/operator/find-users";
import { providersOn } from "@/lib/platform/config/external-providers";
import { routes } from "@/lib/platform/routes";
import { plural } from "@/lib/platform/text/format";
import { leftWithoutWayIn } from "@/lib/policy/passwords-off";
import { siteChoices } from "@/lib/policy/site";
import { requireOperator } from "@/lib/web/session/session-guards";
import type { ReactNode } from "react";
import { ConsoleScreen } from "../console-screen";
import { saveSitePolicy } from "./actions";

export default async function SitePolicyPage(): Promise<ReactNode> {
  const { ctx } = await requireOperator();
  const { twoFactor, ...policy } = await siteChoices(ctx);
  return (
    <ConsoleScreen tab={routes.adminPolicy} title="Site policy">
      <Form action={saveSitePolicy} outcomeAtEnd>
        <Section title="Two-factor sign-in for everyone">
          <p>
            Teams can be stricter than this. Requiring it mails everyone who has not turned it on: at present{" "}
            {plural(await countUsers(ctx, "not-enrolled"), "user")}.
          </p>

          <Select
            name="policy"
            label="Policy"
            defaultValue={twoFactor}
            options={{
              optional: "Optional: no prompt",
              encouraged: "Encouraged: a prompt that can be snoozed",
              required: "Required, after a grace period",
            }}
          />
          <GraceField
            defaultValue={policy.graceDays}
            hint="Counts only if it is required. It runs from then, or from a later sign-up. 0 means at once."
          />
        </Section>
        <Section title="Staying signed in">
          <p>
            People can then choose it on a browser that is their own. The console and sensitive changes ask as often as
            before. Fewer days shorten the sessions that there are.
          </p>
          <NumberField
            name="staySignedIn"
            label="Days to stay signed in"
            max={LONGEST_STAY_DAYS}
            defaultValue={policy.staySignedIn}
            hint={`Up to ${LONGEST_STAY_DAYS}. With 0 it is not offered.`}
          />
        </Section>
        <Section title="Who can sign up">
          <p>
            Accounts that exist are not affected, and those whom an operator invites always get in. Any team’s admin can
            invite.
          </p>

          <Select
            name="signUp"
            label="Sign-up is open to"
            defaultValue={policy.signUp}
            options={{
              open: "Anyone",
              invitation: "Those who are invited",
              domains: "Addresses at the domains below",
            }}
          />
          <Field
            name="domains"
            label="Mail domains"
            required={false}
            autoComplete="off"
            defaultValue={policy.domains}
            hint="Such as example.com, separated by commas. Subdomains must be listed too. People at these domains get the first part of their address as their username."
          />
          <Checkbox
            name="teamsByOperators"
            label="Only operators can create teams"
            defaultChecked={policy.teamsByOperators}
          />
        </Section>
        {(providersOn(ctx.config).length > 0 || ctx.config.LDAP_URL || !policy.passwords) && (
          <Section title="Passwords">
            <p>
              Without them, people sign in by a provider, the directory or a passkey. At present{" "}
              {plural(await ctx.db.user.count({ where: leftWithoutWayIn(ctx) }), "account")} would have none of those,
              and would be told.
            </p>
            <Checkbox
              name="passwords"
              label="Passwords that are kept here sign people in"
              defaultChecked={policy.passwords}
            />
          </Section>
        )}
        <Section title="Identity reviews">
          <p>
            Someone with no backup code and no mailbox can send an ID for an operator to review. Without this, they are
            told to ask you for a reset.
          </p>

          <Checkbox name="identityReview" label="Accept identity reviews" defaultChecked={policy.identityReview} />
        </Section>
        <Submit>Save policy</Submit>
      </Form>
    </ConsoleScreen>
  );
}
