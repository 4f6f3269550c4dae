import { ConsoleScreen } from "@/app/(console)/admin/console-screen";
import { ExportLinks } from "@/app/(console)/admin/export-links";
import { UserBadges } from "@/app/(console)/admin/user-badges";
import { ButtonLink } from "@/components/display/button-link";
import { LocalTime } from "@/components/display/local-time";
import { Person } from "@/components/display/person";
import { Form } from "@/components/forms/form";
import { PickAll } from "@/components/forms/script-buttons";
import type { Count } from "@/components/lists/list-filters";
import { Counts } from "@/components/lists/list-filters";
import { Pager } from "@/components/lists/pager";
import type { Column } from "@/components/lists/table";
import { Table } from "@/components/lists/table";
import type { KindOfUser, UserSummary } from "@/lib/operator/find-users";
import { countUsers, findUsers } from "@/lib/operator/find-users";
import { SITE_ROLES } from "@/lib/platform/actor";
import type { Context } from "@/lib/platform/context";
import { routes } from "@/lib/platform/routes";
import { readable } from "@/lib/platform/text/email";
import { queryParameter } from "@/lib/web/request/request";
import { requireSiteRole } from "@/lib/web/session/session-guards";
import type { ReactNode } from "react";
import { changeSeveral } from "./actions";
import { requestedUserFilter, UserFilters } from "./filters";
import { HelpRequests } from "./help/requests";
import { PickBox } from "./pick-box";
import { SeveralActions } from "./several";

export default async function UsersPage(): Promise<ReactNode> {
  const { ctx, role } = await requireSiteRole(SITE_ROLES);
  const [term = "", filter] = [await queryParameter("q"), await requestedUserFilter()];
  const { items, next } = await findUsers(ctx, term, await queryParameter("after"), filter);
  const columns: Column<UserSummary>[] = [
    { label: "Name", cell: (user) => <Person {...user} href={routes.adminUser(user.id)} /> },
    { label: "Status", cell: (user) => <UserBadges {...user} /> },
    { label: "Username", look: "minor", cell: ({ username }) => username },
    filter.unseen
      ? {
          label: "Last sign-in",
          look: "minor",
          cell: ({ lastSignInAt: at }) => (at ? <LocalTime time={at} relative /> : "Never"),
        }
      : { label: "Created", look: "minor", cell: ({ createdAt }) => <LocalTime time={createdAt} relative /> },
  ];
  const pick: Column<UserSummary> = {
    label: <PickAll name="user" label="Tick all on this page" />,
    look: "pick",
    cell: ({ id, email }) => <PickBox id={id} label={`Tick ${readable(email)}`} />,
  };
  const picks = role === "operator" && items.length > 0;
  const list = (
    <>
      <Table label="People" rows={items} empty="Nobody matches." columns={picks ? [pick, ...columns] : columns} />
      <Pager next={next} />
    </>
  );
  const invite = role === "operator" && (
    <ButtonLink href={routes.adminInvite} icon="invite" primary>
      Invite people
    </ButtonLink>
  );
  return (
    <ConsoleScreen tab={routes.adminUsers} title="People" layout="full" actions={invite}>
      {role !== "auditor" && <HelpRequests ctx={ctx} />}
      <div className="card stack">
        <Counts counts={await countsOf(ctx)} />
        <UserFilters ctx={ctx} />
        {role === "operator" ? (
          <Form action={changeSeveral} outcomeAtEnd>
            {list}
            {picks && <SeveralActions ctx={ctx} />}
          </Form>
        ) : (
          list
        )}
        {role !== "help-desk" && <ExportLinks />}
      </div>
    </ConsoleScreen>
  );
}

async function countsOf(ctx: Context): Promise<Count[]> {
  const of = async (status: KindOfUser, label: string): Promise<Count> => ({
    status,
    label,
    count: await countUsers(ctx, status),
  });
  return [
    { status: "", label: "All", count: await ctx.db.user.count() },
    await of("enrolled", "2FA on"),
    await of("not-enrolled", "2FA off"),
    await of("disabled", "Disabled"),
    await of("operators", "Operators"),
    ...[await of("invited", "Unclaimed"), await of("ending", "Ending soon")].filter(({ count }) => count > 0),
  ];
}
