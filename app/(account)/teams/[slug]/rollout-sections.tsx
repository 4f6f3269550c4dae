import { ActionButton } from "@/components/confirm";
import { Field, Select } from "@/components/fields";
import { Item, Items } from "@/components/items";
import { LocalTime } from "@/components/local-time";
import { Pager } from "@/components/pager";
import { Section } from "@/components/section";
import { routes, withQuery } from "@/lib/platform/routes";
import { readable } from "@/lib/platform/text/email";
import { plural } from "@/lib/platform/text/format";
import { rolloutHistory } from "@/lib/teams/rollout/history";
import { type MemberStatus, findMembers, rolloutOf } from "@/lib/teams/rollout/members";
import { BEHIND } from "@/lib/teams/rollout/remind-now";
import { queryParameter } from "@/lib/web/request";
import type { InTeam } from "@/lib/web/session-guards";
import type { ReactNode } from "react";
import { remind } from "./actions";
import { requestedMemberFilter, STATUS_NAMES, StatusBadge } from "./member-status";
import { RolloutChart } from "./rollout-chart";

export async function RolloutSections({ ctx, team }: InTeam): Promise<ReactNode> {
  const filter = await requestedMemberFilter();
  const [rollout, { items, next }] = await Promise.all([
    rolloutOf(ctx, team.id),
    findMembers(ctx, team.id, filter, await queryParameter("after")),
  ]);
  const { members, enrolled, byStatus } = rollout;
  const behind = BEHIND.reduce((sum, status) => sum + (byStatus[status] ?? 0), 0);
  const option = (status: MemberStatus, count: number = byStatus[status] ?? 0): Record<string, string> => ({
    [status]: `${STATUS_NAMES[status]} (${count.toLocaleString("en")})`,
  });
  const sides = {
    "": "Any",
    ...option("enrolled", enrolled),
    ...option("not-enrolled", members - enrolled),
    ...(byStatus.disabled && option("disabled")),
  };
  const among = { label: "Among these", options: { ...option("in-grace"), ...option("overdue"), ...option("locked") } };
  const chosen = await queryParameter("status");
  const exportUrl = withQuery(routes.team(team.slug, "members.csv"), { q: filter.term, status: chosen });

  return (
    <>
      <Section title="Enrolled">
        <p>
          <strong className="headline">{Math.floor((100 * enrolled) / members)}%</strong>{" "}
          {enrolled.toLocaleString("en")} of {plural(members, "member")}
          {byStatus.disabled && (
            <span className="muted">, not counting {byStatus.disabled.toLocaleString("en")} disabled</span>
          )}
        </p>
        <RolloutChart points={await rolloutHistory(ctx, team.id, rollout)} />
        {behind > 0 && (
          <ActionButton action={remind} hidden={{ team: team.slug }} label={`Remind ${plural(behind, "member")} now`} />
        )}
      </Section>
      <Section title="Members" aside={<a href={exportUrl}>Export as CSV</a>}>
        <form className="filters" role="search">
          <Field name="q" label="Find by address" type="search" required={false} defaultValue={filter.term} />
          <Select name="status" label="Status" options={sides} group={among} defaultValue={chosen} />
          <button className="button">Find</button>
        </form>
        <Items empty="No member matches.">
          {items.map(({ id, email, role, status, deadline }) => (
            <Item
              key={id}
              title={<a href={routes.team(team.slug, `members/${id}`)}>{readable(email)}</a>}
              detail={
                <>
                  {role}
                  {deadline && (
                    <>
                      {" "}
                      · deadline <LocalTime time={deadline} />
                    </>
                  )}
                </>
              }
            >
              <StatusBadge status={status} />
            </Item>
          ))}
        </Items>
        <Pager next={next} />
      </Section>
    </>
  );
}
