import { ConsoleScreen } from "@/app/(console)/admin/console-screen";
import {
  changeVerified,
  deleteTeamAsOperator,
  liftRequirements,
  nameTeamOwner,
} from "@/app/(console)/admin/teams/actions";
import { RemoveFromTeam } from "@/app/(console)/admin/teams/remove-from-team";
import { ButtonLink } from "@/components/display/button-link";
import { Badge } from "@/components/display/notice";
import { Section } from "@/components/display/section";
import { ActionButton, Confirm } from "@/components/forms/confirm";
import { EmailField } from "@/components/forms/credential-fields";
import { Form, Submit } from "@/components/forms/form";
import { OneFormAtATime } from "@/components/forms/one-form-at-a-time";
import { Item, Items } from "@/components/lists/items";
import { Search } from "@/components/lists/list-filters";
import { MemberCounts } from "@/components/teams/member-status";
import { MemberTable } from "@/components/teams/member-table";
import { appsOnlyFor } from "@/lib/apps/apps";
import { english } from "@/lib/platform/language/translator";
import { routes, withQuery } from "@/lib/platform/routes";
import { cleanField } from "@/lib/platform/text/typed";
import { rolloutOf } from "@/lib/teams/rollout/members";
import { requireOperator } from "@/lib/web/session/session-guards";
import { deletionWords, termsOf } from "@/lib/web/wording/teams";
import { notFound } from "next/navigation";
import type { ReactNode } from "react";

export default async function TeamConsolePage({ params }: PageProps<"/admin/teams/[id]">): Promise<ReactNode> {
  const { ctx } = await requireOperator();
  const team =
    (await ctx.db.team.findUnique({ where: { id: cleanField((await params).id) }, include: { mandates: true } })) ??
    notFound();
  const { id, name, slug, verified, vouchedName } = team;
  const hidden = { team: id };
  const rules = termsOf(team).map(english.text);
  return (
    <ConsoleScreen
      tab={routes.adminTeams}
      layout="full"
      title={name}
      lead={`Short name: ${slug}${vouchedName && vouchedName !== name ? ` · once called “${vouchedName}”` : ""}`}
      back={{ href: routes.adminTeams, label: "All teams" }}
      actions={
        <ButtonLink href={withQuery(routes.adminInvite, { team: slug })} icon="invite">
          Invite to it
        </ButtonLink>
      }
    >
      <OneFormAtATime />
      <div className="columns">
        <Section title="Standing" aside={verified && <Badge tone="success">Verified</Badge>}>
          <Items>
            <Item title="Verification" detail="Verify a team only if you know its owners.">
              {verified ? (
                <ActionButton action={changeVerified} hidden={{ ...hidden, on: "false" }} label="Remove verification" />
              ) : (
                <Confirm
                  action={changeVerified}
                  hidden={{ ...hidden, on: "true", name }}
                  label="Verify"
                  confirm="Verify this team"
                >
                  Its admins will be able to reset a member’s second factor at once, with no wait in which the member
                  could cancel.
                </Confirm>
              )}
            </Item>
            <Item title="Requirements" detail={rules.join(" ") || "It has none."}>
              {team.mandates.length > 0 && (
                <Confirm action={liftRequirements} hidden={hidden} label="Lift requirements" confirm="Lift them">
                  {name} stops requiring two-factor sign-in and passkeys, which frees the members whom that holds. Its
                  admins are told.
                </Confirm>
              )}
            </Item>
          </Items>
          <div className="row divided">
            <Confirm
              action={deleteTeamAsOperator}
              hidden={hidden}
              label="Delete team"
              confirm="Delete this team for good"
            >
              {english.text(deletionWords(await appsOnlyFor(ctx, id)))}
            </Confirm>
          </div>
        </Section>
        <Section title="Name an owner">
          <Form action={nameTeamOwner} hidden={hidden}>
            <EmailField
              label="Their address"
              autoComplete="off"
              hint="Any account, member or not. The present owners stay, and the team's admins are told."
            />
            <Submit look="plain">Make owner</Submit>
          </Form>
        </Section>
      </div>
      <Section title="Members">
        <MemberCounts rollout={await rolloutOf(ctx, id)} />
        <Search label="Find by name or address" />
        <MemberTable
          ctx={ctx}
          teamId={id}
          pageOf={(member) => routes.adminUser(member.id)}
          action={(member) => <RemoveFromTeam team={team} user={member} />}
        />
      </Section>
    </ConsoleScreen>
  );
}
