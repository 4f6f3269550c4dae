import { ActionButton, Confirm } from "@/components/confirm";
import { Field } from "@/components/fields";
import { Item, Items } from "@/components/items";
import { Badge } from "@/components/notice";
import { Pager } from "@/components/pager";
import { findTeams } from "@/lib/operator/teams";
import { routes } from "@/lib/platform/routes";
import { plural } from "@/lib/platform/text/format";
import { queryParameter } from "@/lib/web/request";
import { requireOperator } from "@/lib/web/session-guards";
import { ownerWords } from "@/lib/web/wording/teams";
import type { ReactNode } from "react";
import { ConsoleScreen } from "../console-screen";
import { changeVerified, liftRequirements } from "./actions";

export default async function TeamsConsolePage(): Promise<ReactNode> {
  const { ctx } = await requireOperator();
  const term = await queryParameter("q");
  const { items, next } = await findTeams(ctx, term ?? "", await queryParameter("after"));
  return (
    <ConsoleScreen
      tab={routes.adminTeams}
      title="Teams"
      lead="Anyone can make a team under any name. Verify one only if you know its owners."
    >
      <div className="card stack">
        <form className="filters" role="search">
          <Field name="q" label="Find by name" type="search" required={false} defaultValue={term} />
          <button className="button">Find</button>
        </form>
        <Items empty="No teams.">
          {items.map(({ id, name, slug, verified, members, _count }) => (
            <Item
              key={id}
              title={
                <>
                  {name} {verified && <Badge tone="success">Verified</Badge>}
                </>
              }
              detail={`${slug} · ${plural(_count.members, "member")} · owned by ${ownerWords(members)}`}
            >
              {_count.mandates > 0 && (
                <Confirm action={liftRequirements} hidden={{ team: id }} label="Lift requirements" confirm="Lift them">
                  {name} stops requiring two-factor sign-in and passkeys, which frees the members whom that holds. Its
                  admins are told.
                </Confirm>
              )}
              {verified ? (
                <ActionButton action={changeVerified} hidden={{ team: id, on: "false" }} label="Remove verification" />
              ) : (
                <Confirm
                  action={changeVerified}
                  hidden={{ team: id, on: "true" }}
                  label="Verify"
                  confirm="Verify this team"
                >
                  Its admins will be able to reset a member’s second factor at once, with no wait in which the member
                  could cancel.
                </Confirm>
              )}
            </Item>
          ))}
        </Items>
        <Pager next={next} />
      </div>
    </ConsoleScreen>
  );
}
