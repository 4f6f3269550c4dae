import { LocalTime } from "@/components/display/local-time";
import { Person } from "@/components/display/person";
import { PickAll } from "@/components/forms/script-buttons";
import { Pager } from "@/components/lists/pager";
import { type Column, Table } from "@/components/lists/table";
import type { Context } from "@/lib/platform/context";
import { readable } from "@/lib/platform/text/email";
import { roleName } from "@/lib/teams/roles";
import { type MemberRow, sortedMembers } from "@/lib/teams/rollout/members";
import { isBehind } from "@/lib/teams/rollout/remind-now";
import { translator } from "@/lib/web/language/language";
import { queryParameter } from "@/lib/web/request/request";
import type { ReactNode } from "react";
import { requestedMemberFilter, StatusBadge } from "./member-status";

interface MemberTableProps {
  ctx: Context;
  teamId: string;
  pageOf(member: MemberRow): string;
  /** Gives those who have yet to enrol a box named `user`, for the form around the table. */
  pickable?: boolean;
  action?: (member: MemberRow) => ReactNode;
}

/** Filtered, sorted and paged as the address says. */
export async function MemberTable({ ctx, teamId, pageOf, pickable, action }: MemberTableProps): Promise<ReactNode> {
  const sort = (await queryParameter("sort")) ?? "status";
  const { items, next } = await sortedMembers(
    ctx,
    teamId,
    await requestedMemberFilter(),
    sort,
    await queryParameter("after"),
  );
  const t = await translator();
  const pick: Column<MemberRow> = {
    label: <PickAll name="user" label={t("members.pick-all")} />,
    look: "pick",
    cell: (member) =>
      isBehind(member) && (
        <input
          type="checkbox"
          name="user"
          value={member.id}
          aria-label={t("members.pick", { email: readable(member.email) })}
        />
      ),
  };
  const columns: Column<MemberRow>[] = [
    { label: t("common.name"), sort: "name", cell: (member) => <Person {...member} href={pageOf(member)} /> },
    {
      label: t("members.status"),
      sort: "status",
      cell: ({ status, role }) => (
        <>
          <StatusBadge status={status} />
          {role !== "member" && <div className="on-phones muted small">{t.text(roleName(role))}</div>}
        </>
      ),
    },
    {
      label: t("members.deadline"),
      sort: "deadline",
      look: "minor",
      cell: ({ deadline }) => deadline && <LocalTime time={deadline} relative />,
    },
    { label: t("members.role"), sort: "role", look: "minor", cell: ({ role }) => t.text(roleName(role)) },
    {
      label: t("members.joined"),
      sort: "joined",
      look: "minor",
      cell: ({ joinedAt }) => <LocalTime time={joinedAt} relative />,
    },
    ...(action
      ? [{ label: <span className="for-readers">{t("members.action")}</span>, look: "action" as const, cell: action }]
      : []),
  ];
  return (
    <>
      <Table
        label={t("common.members")}
        columns={pickable ? [pick, ...columns] : columns}
        rows={items}
        sort={sort}
        empty={t("members.no-member-matches")}
      />
      <Pager next={next} />
    </>
  );
}
