import { AppScreen } from "@/components/app-screen";
import { Item, Items } from "@/components/items";
import { Badge } from "@/components/notice";
import { Section } from "@/components/section";
import { routes } from "@/lib/platform/routes";
import { readable } from "@/lib/platform/text/email";
import { membershipsOf } from "@/lib/teams/roles";
import { requireSession } from "@/lib/web/session-guards";
import type { ReactNode } from "react";
import { Invitations } from "./invitations";

export default async function TeamsPage(): Promise<ReactNode> {
  const guarded = await requireSession();
  const memberships = await membershipsOf(guarded.ctx, guarded.session.user.id);
  return (
    <AppScreen title="Teams">
      <Invitations {...guarded} />
      <Section
        title="Your teams"
        aside={
          <a className="button" href={routes.newTeam}>
            Create a team
          </a>
        }
      >
        <Items
          empty={`You are in no team. An invitation to ${readable(guarded.session.user.email)} would appear on this page.`}
        >
          {memberships.map(({ team, role }) => (
            <Item key={team.id} title={<a href={routes.team(team.slug)}>{team.name}</a>}>
              <Badge>{role}</Badge>
            </Item>
          ))}
        </Items>
      </Section>
    </AppScreen>
  );
}
