import { ConsoleScreen } from "@/app/(console)/admin/console-screen";
import { UserBadges } from "@/app/(console)/admin/user-badges";
import { ActionButton, Confirm } from "@/components/confirm";
import { EventList } from "@/components/event-list";
import { Item, Items } from "@/components/items";
import { LocalTime } from "@/components/local-time";
import { OneFormAtATime } from "@/components/one-form-at-a-time";
import { Section } from "@/components/section";
import { countDevices } from "@/lib/accounts/sessions/devices";
import { isEnrolled } from "@/lib/factors/enrolled";
import { findEvents } from "@/lib/platform/audit/log";
import { routes, withQuery } from "@/lib/platform/routes";
import { readable } from "@/lib/platform/text/email";
import { plural } from "@/lib/platform/text/format";
import { teamsOwnedAlone } from "@/lib/teams/members";
import { cleanField } from "@/lib/web/forms";
import { requireOperator } from "@/lib/web/session-guards";
import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { changeDisabled, changeHighValue, endUsersSessions } from "../actions";
import { ClaimsSection } from "./claims-section";
import { ResetSection } from "./reset-section";

export default async function UserPage({ params }: PageProps<"/admin/users/[id]">): Promise<ReactNode> {
  const { ctx, session } = await requireOperator("recent");
  const user = (await ctx.db.user.findUnique({ where: { id: cleanField((await params).id) } })) ?? notFound();
  const enrolled = await isEnrolled(ctx, user.id);
  const sessions = await countDevices(ctx, user.id);
  const orphans = (await teamsOwnedAlone(ctx, user.id)).map(({ name }) => `“${name}”`).join(", ");
  const { items: events } = await findEvents(ctx, { userId: user.id }, undefined, 10);
  const hidden = { user: user.id };

  return (
    <ConsoleScreen tab={routes.admin} title={readable(user.email)}>
      <OneFormAtATime />
      <Section title="Account" aside={<UserBadges {...user} enrolled={enrolled} />}>
        <Items>
          <Item title="Sessions" detail={`${plural(sessions, "browser")} signed in`}>
            <Confirm
              action={endUsersSessions}
              hidden={hidden}
              label="End sessions"
              confirm="Sign the user out everywhere"
            >
              Every browser of {readable(user.email)} will have to sign in again, and loses its trust and its power to
              cancel a recovery.
            </Confirm>
          </Item>
          <Item
            title="High-value"
            detail={`A high-value account waits at least ${ctx.config.RECOVERY_WAIT_HIGH_VALUE_HOURS} hours for a recovery.`}
          >
            <ActionButton
              action={changeHighValue}
              hidden={{ ...hidden, on: String(!user.highValue) }}
              label={user.highValue ? "Remove the mark" : "Mark as high-value"}
            />
          </Item>
          <Item
            title="Access"
            detail={
              user.disabledAt ? (
                <>
                  Disabled <LocalTime time={user.disabledAt} />
                </>
              ) : (
                <>
                  Signed up <LocalTime time={user.createdAt} />
                </>
              )
            }
          >
            {user.disabledAt && (
              <ActionButton action={changeDisabled} hidden={{ ...hidden, on: "false" }} label="Enable" />
            )}
            {!user.disabledAt && user.id !== session.user.id && (
              <Confirm
                action={changeDisabled}
                hidden={{ ...hidden, on: "true" }}
                label="Disable"
                confirm="Disable the account"
              >
                {readable(user.email)} is signed out everywhere and can’t sign in or recover until you enable the
                account again.
                {orphans && (
                  <strong>
                    {" "}
                    They are the only owner of {orphans}. Have them name another first, or nobody can manage its owners
                    or delete it until then.
                  </strong>
                )}
              </Confirm>
            )}
          </Item>
        </Items>
      </Section>
      <ClaimsSection ctx={ctx} user={user} />
      {enrolled && !user.disabledAt && <ResetSection ctx={ctx} user={user} />}
      <Section
        title="Latest events"
        aside={<a href={withQuery(routes.adminAudit, { email: user.email })}>Open in the audit log</a>}
      >
        <EventList events={events} reader="admin" />
      </Section>
    </ConsoleScreen>
  );
}
