import { AppScreen } from "@/components/app-screen";
import { Confirm } from "@/components/confirm";
import { Form, Submit } from "@/components/form";
import { Facts, Item, Items } from "@/components/items";
import { Badge, Notice } from "@/components/notice";
import { Section } from "@/components/section";
import { routes } from "@/lib/platform/routes";
import { readable } from "@/lib/platform/text/email";
import { plural } from "@/lib/platform/text/format";
import { REQUIREMENTS } from "@/lib/policy/mandates/mails";
import { openOverrides } from "@/lib/recovery/overrides/open";
import { teamPolicy } from "@/lib/teams/policy";
import { adminsOf } from "@/lib/teams/roles";
import { requireTeam } from "@/lib/web/session-guards";
import type { ReactNode } from "react";
import { SlugField } from "../slug-field";
import { leave, removeTeam, saveShortName } from "./actions";
import { RolloutSections } from "./rollout-sections";
import { type TeamPageProps, TeamScreen } from "./team-screen";

export default async function TeamPage({ params }: TeamPageProps): Promise<ReactNode> {
  const inTeam = await requireTeam((await params).slug, "member");
  const { ctx, team, member } = inTeam;
  const policy = await teamPolicy(ctx, team);
  const lead = `This team ${policy.required || policy.passkeysRequired ? "requires" : "does not require"} ${REQUIREMENTS[policy.passkeysRequired ? "passkey" : "2fa"]}.`;
  const hidden = { team: team.slug };
  const membership = (
    <Section title="Your membership" aside={<Badge>{member.role}</Badge>}>
      <div className="row">
        <Confirm action={leave} hidden={hidden} label="Leave team" confirm="Leave this team">
          You will need a new invitation to come back.{member.adminTerm && " API keys that you made are suspended."}
        </Confirm>
        {member.role === "owner" && (
          <Confirm action={removeTeam} hidden={hidden} label="Delete team" confirm="Delete this team for good">
            Its policy, invitations and API keys go with it. Members are told, and keep their accounts. This cannot be
            undone.
          </Confirm>
        )}
      </div>
    </Section>
  );

  if (!member.adminTerm) {
    return (
      <AppScreen title={team.name} lead={lead}>
        <Section title="Its rules for your account">
          <Facts
            facts={{
              "Trusted browsers": policy.trustedBrowsers ? "Allowed" : "Not allowed",
              "Recovery by mail": policy.emailRecovery ? "Allowed" : "Turned off",
              "Recovery wait":
                policy.recoveryWaitHours > 0
                  ? `At least ${plural(policy.recoveryWaitHours, "hour")}`
                  : "The site's own",
            }}
          />
        </Section>
        <Section title="Admins">
          <Items empty="None just now.">
            {(await adminsOf(ctx, team.id)).map(({ user, role }) => (
              <Item key={user.id} title={readable(user.email)}>
                <Badge>{role}</Badge>
              </Item>
            ))}
          </Items>
        </Section>
        {membership}
      </AppScreen>
    );
  }

  const waiting = (await openOverrides(ctx, { teamId: team.id, recoveryId: null })).length;
  return (
    <TeamScreen team={team} tab="" title="Rollout" lead={lead}>
      {waiting > 0 && (
        <Notice tone="warning">
          Locked out and waiting for an admin:{" "}
          <a href={routes.team(team.slug, "overrides")}>{plural(waiting, "member")}</a>
        </Notice>
      )}
      <RolloutSections {...inTeam} />
      {member.role === "owner" && (
        <Section title="The team's address">
          <Form action={saveShortName} hidden={hidden}>
            <SlugField slug={team.slug} />
            <Submit look="plain">Change short name</Submit>
          </Form>
        </Section>
      )}
      {membership}
    </TeamScreen>
  );
}
