import { ButtonLink } from "@/components/display/button-link";
import { Section } from "@/components/display/section";
import { EventFilters, requestedEventFilter } from "@/components/lists/event-filters";
import { EventList } from "@/components/lists/event-list";
import { Pager } from "@/components/lists/pager";
import { findTeamEvents } from "@/lib/platform/audit/log";
import { routes } from "@/lib/platform/routes";
import { translator } from "@/lib/web/language/language";
import { queryParameter, requestUrl } from "@/lib/web/request/request";
import { requireTeam } from "@/lib/web/session/session-guards";
import type { ReactNode } from "react";
import { type TeamPageProps, TeamScreen } from "../team-screen";

export default async function TeamAuditPage({ params }: TeamPageProps): Promise<ReactNode> {
  const { ctx, team } = await requireTeam((await params).slug, "admin");
  const { items, next } = await findTeamEvents(
    ctx,
    team.id,
    await requestedEventFilter(ctx, team.id),
    await queryParameter("after"),
  );
  const exportUrl = `${routes.team(team.slug, "audit.csv")}?${(await requestUrl()).query}`;
  const t = await translator();
  return (
    <TeamScreen team={team} tab="audit" title={t("team-page.audit")} layout="full">
      <Section
        title={t("common.events")}
        aside={
          <ButtonLink href={exportUrl} icon="download">
            {t("common.export-as-csv")}
          </ButtonLink>
        }
      >
        <EventFilters ofTeam />
        <EventList events={items} reader="admin" />
        <Pager next={next} />
      </Section>
    </TeamScreen>
  );
}
