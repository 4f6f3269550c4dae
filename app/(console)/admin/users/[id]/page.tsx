import { ConsoleScreen } from "@/app/(console)/admin/console-screen";
import { RemoveFromTeam } from "@/app/(console)/admin/teams/remove-from-team";
import { UserBadges } from "@/app/(console)/admin/user-badges";
import { LocalTime } from "@/components/display/local-time";
import { Section } from "@/components/display/section";
import { DeviceItem } from "@/components/factors/device-item";
import { IdentityItem } from "@/components/factors/identity-item";
import { OneFormAtATime } from "@/components/forms/one-form-at-a-time";
import { EventList } from "@/components/lists/event-list";
import { Item, Items } from "@/components/lists/items";
import { identitiesOf } from "@/lib/accounts/identities";
import { nameOf } from "@/lib/accounts/names";
import { backupCodesLeft } from "@/lib/factors/backup-codes/sets";
import { devicesOf } from "@/lib/factors/kinds";
import { findEvents } from "@/lib/platform/audit/log";
import { routes, withQuery } from "@/lib/platform/routes";
import { readable } from "@/lib/platform/text/email";
import { cleanField } from "@/lib/platform/text/typed";
import { membershipsOf } from "@/lib/teams/roles";
import { requireOperator } from "@/lib/web/session/session-guards";
import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { AccessSection } from "./access-section";
import { ClaimsSection } from "./claims-section";
import { ProfileSection } from "./profile-section";
import { ResetSection } from "./reset-section";

export default async function UserPage({ params }: PageProps<"/admin/users/[id]">): Promise<ReactNode> {
  const guarded = await requireOperator();
  const { ctx } = guarded;
  const user = (await ctx.db.user.findUnique({ where: { id: cleanField((await params).id) } })) ?? notFound();
  const devices = await devicesOf(ctx, user.id);
  const identities = await identitiesOf(ctx, user.id);
  const enrolled = devices.length > 0;
  const { items: events } = await findEvents(ctx, { userId: user.id }, undefined, 10);
  const lead = (
    <>
      {readable(user.email)} · created <LocalTime time={user.createdAt} relative />
    </>
  );
  return (
    <ConsoleScreen
      tab={routes.adminUsers}
      layout="full"
      title={nameOf(user)}
      lead={lead}
      back={{ href: routes.adminUsers, label: "All people" }}
      actions={<UserBadges {...user} enrolled={enrolled} />}
    >
      <OneFormAtATime />
      <ClaimsSection ctx={ctx} user={user} />
      <div className="columns">
        <div className="stack">
          <Section title="Second factors">
            <Items empty="None. The first step alone signs them in.">
              {devices.map((device) => (
                <DeviceItem key={device.id} device={device} />
              ))}
              {enrolled && (
                <Item icon="codes" title="Backup codes" detail={`${await backupCodesLeft(ctx, user.id)} left`} />
              )}
            </Items>
          </Section>
          {identities.length > 0 && (
            <Section title="Linked accounts">
              <Items>
                {identities.map((identity) => (
                  <IdentityItem key={identity.id} identity={identity} />
                ))}
              </Items>
            </Section>
          )}
          <Section title="Teams">
            <Items empty="They are in no team.">
              {(await membershipsOf(ctx, user.id)).map(({ team, role }) => (
                <Item key={team.id} title={<a href={routes.adminTeam(team.id)}>{team.name}</a>} detail={role}>
                  <RemoveFromTeam team={team} user={user} />
                </Item>
              ))}
            </Items>
          </Section>
          <ProfileSection user={user} />
        </div>
        <div className="stack">
          <AccessSection {...guarded} user={user} />
          {enrolled && !user.disabledAt && <ResetSection ctx={ctx} user={user} />}
        </div>
      </div>
      <Section
        title="Latest events"
        aside={<a href={withQuery(routes.adminAudit, { email: user.email })}>Open in the audit log</a>}
      >
        <EventList events={events} reader="admin" />
      </Section>
    </ConsoleScreen>
  );
}
