import { ButtonLink } from "@/components/display/button-link";
import { Section } from "@/components/display/section";
import { ActionButton } from "@/components/forms/confirm";
import { Form, Submit } from "@/components/forms/form";
import { Search } from "@/components/lists/list-filters";
import { MemberCounts } from "@/components/teams/member-status";
import { MemberTable } from "@/components/teams/member-table";
import { routes, withQuery } from "@/lib/platform/routes";
import { rolloutHistory } from "@/lib/teams/rollout/history";
import { rolloutOf } from "@/lib/teams/rollout/members";
import { BEHIND } from "@/lib/teams/rollout/remind-now";
import { translator } from "@/lib/web/language/language";
import { queryParameter } from "@/lib/web/request/request";
import type { InTeam } from "@/lib/web/session/session-guards";
import type { ReactNode } from "react";
import { remind, remindEveryone } from "./actions";
import { RolloutChart } from "./rollout-chart";

export async function RolloutSections({ ctx, team }: InTeam): Promise<ReactNode> {
  const rollout = await rolloutOf(ctx, team.id);
  const { members, enrolled, byStatus } = rollout;
  const behind = BEHIND.reduce((sum, status) => sum + (byStatus[status] ?? 0), 0);
  const filter = { q: await queryParameter("q"), status: await queryParameter("status") };
  const t = await translator();
  const exportLink = (
    <ButtonLink href={withQuery(routes.team(team.slug, "members.csv"), filter)} icon="download">
      {t("common.export-as-csv")}
    </ButtonLink>
  );
  return (
    <>
      <section className="card columns" aria-label={t("rollout.enrolled")}>
        <div className="stack tight">
          <h2>{t("rollout.enrolled")}</h2>
          <p>
            <strong className="headline">{t.percent(Math.floor((100 * enrolled) / members))}</strong>{" "}
            {byStatus.disabled
              ? t("rollout.share-without-disabled", { enrolled, members, disabled: byStatus.disabled })
              : t("rollout.share", { enrolled, members })}
          </p>
          {behind > 0 && (
            <ActionButton
              action={remindEveryone}
              hidden={{ team: team.slug }}
              label={t("rollout.remind-members-now", { count: behind })}
            />
          )}
        </div>
        <RolloutChart points={await rolloutHistory(ctx, team.id, rollout)} />
      </section>
      <Section title={t("common.members")} aside={exportLink}>
        <MemberCounts rollout={rollout} />
        <Search label={t("rollout.search")} />
        <Form action={remind} hidden={{ team: team.slug }} className="stack tight">
          {behind > 0 && (
            <Submit look="plain" icon="mail">
              {t("rollout.remind-the-picked")}
            </Submit>
          )}
          <MemberTable
            ctx={ctx}
            teamId={team.id}
            pageOf={({ id }) => routes.team(team.slug, `members/${id}`)}
            pickable={behind > 0}
          />
        </Form>
      </Section>
    </>
  );
}
