import { ConsoleScreen } from "@/app/(console)/admin/console-screen";
import { UserBadges } from "@/app/(console)/admin/user-badges";
import { ButtonLink } from "@/components/display/button-link";
import { LocalTime } from "@/components/display/local-time";
import { Person } from "@/components/display/person";
import { type Count, Counts, Search } from "@/components/lists/list-filters";
import { Pager } from "@/components/lists/pager";
import { Table } from "@/components/lists/table";
import { countUsers, findUsers, type KindOfUser } from "@/lib/operator/users";
import { routes } from "@/lib/platform/routes";
import { queryParameter } from "@/lib/web/request/request";
import { requireOperator } from "@/lib/web/session/session-guards";
import type { ReactNode } from "react";

export default async function UsersPage(): Promise<ReactNode> {
  const { ctx } = await requireOperator();
  const [term = "", kind] = [await queryParameter("q"), await queryParameter("status")];
  const { items, next } = await findUsers(ctx, term, await queryParameter("after"), { kind });
  const of = async (status: KindOfUser, label: string): Promise<Count> => ({
    status,
    label,
    count: await countUsers(ctx, status),
  });
  const counts = [
    { status: "", label: "All", count: await ctx.db.user.count() },
    await of("enrolled", "2FA on"),
    await of("not-enrolled", "2FA off"),
    await of("disabled", "Disabled"),
    await of("operators", "Operators"),
  ];
  const invite = (
    <ButtonLink href={routes.adminInvite} icon="invite" primary>
      Invite people
    </ButtonLink>
  );
  return (
    <ConsoleScreen tab={routes.adminUsers} title="People" layout="full" actions={invite}>
      <div className="card stack">
        <Counts counts={counts} />
        <Search label="Find by name or address" />
        <Table
          label="People"
          rows={items}
          empty="Nobody matches."
          columns={[
            { label: "Name", cell: (user) => <Person {...user} href={routes.adminUser(user.id)} /> },
            { label: "Status", cell: (user) => <UserBadges {...user} /> },
            { label: "Username", look: "minor", cell: ({ username }) => username },
            { label: "Created", look: "minor", cell: ({ createdAt }) => <LocalTime time={createdAt} relative /> },
          ]}
        />
        <Pager next={next} />
      </div>
    </ConsoleScreen>
  );
}
