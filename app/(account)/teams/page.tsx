import { AppScreen } from "@/components/app-screen";
import { ButtonLink } from "@/components/display/button-link";
import { Badge } from "@/components/display/notice";
import { Section } from "@/components/display/section";
import { Item, Items } from "@/components/lists/items";
import { Pager } from "@/components/lists/pager";
import { RoleBadge } from "@/components/teams/role-select";
import { routes } from "@/lib/platform/routes";
import { readable } from "@/lib/platform/text/email";
import { openInvitations } from "@/lib/teams/invitations/open";
import { membershipsOf } from "@/lib/teams/roles";
import { mayCreateTeams } from "@/lib/teams/teams";
import { translator } from "@/lib/web/language/language";
import { queryParameter } from "@/lib/web/request/request";
import { requireSession } from "@/lib/web/session/session-guards";
import type { ReactNode } from "react";
import { InvitationItem, JoiningAdvice } from "./invitations";

export default async function TeamsPage(): Promise<ReactNode> {
  const { ctx, session } = await requireSession();
  const { id, email } = session.user;
  const memberships = await membershipsOf(ctx, id);
  const cursor = await queryParameter("after");
  const invitations = await openInvitations(ctx, { email, toTeams: true }, cursor);
  const t = await translator();
  const create = (await mayCreateTeams(ctx, session)) && (
    <ButtonLink href={routes.newTeam} icon="add" primary>
      {t("common.create-a-team")}
    </ButtonLink>
  );
  return (
    <AppScreen title={t("common.teams")} lead={t("teams.lead")} actions={create}>
      {(invitations.items.length > 0 || cursor) && (
        <Section title={t("teams.invitations")}>
          <Items empty={t("teams.there-are-no-more")}>
            {invitations.items.map((invitation) => (
              <InvitationItem key={invitation.id} invitation={invitation} />
            ))}
          </Items>
          <JoiningAdvice />
          <Pager next={invitations.next} />
        </Section>
      )}
      <Section title={t("teams.your-teams")}>
        <Items empty={t("teams.no-team", { email: readable(email) })}>
          {memberships.map(({ team, role }) => (
            <Item key={team.id} icon="teams" title={<a href={routes.team(team.slug)}>{team.name}</a>}>
              {team.verified && <Badge tone="success">{t("common.verified")}</Badge>}
              <RoleBadge role={role} />
            </Item>
          ))}
        </Items>
      </Section>
    </AppScreen>
  );
}
