import { ActionButton } from "@/components/confirm";
import { Item, Items } from "@/components/items";
import { Badge } from "@/components/notice";
import { Pager } from "@/components/pager";
import { Section } from "@/components/section";
import { readable } from "@/lib/platform/text/email";
import { plural } from "@/lib/platform/text/format";
import { REQUIREMENTS } from "@/lib/policy/mandates/mails";
import { mandateKind } from "@/lib/policy/mandates/mandates";
import { openInvitations } from "@/lib/teams/invitations";
import { queryParameter } from "@/lib/web/request";
import type { Guarded } from "@/lib/web/session-guards";
import type { ReactNode } from "react";
import { joinTeam, turnDown } from "./actions";

export async function Invitations({ ctx, session }: Guarded): Promise<ReactNode> {
  const cursor = await queryParameter("after");
  const { items: invitations, next } = await openInvitations(ctx, { email: session.user.email }, cursor);
  if (invitations.length === 0 && !cursor) return null;
  return (
    <Section title="Invitations">
      <p>
        Join only a team that you know. Its admins see your address and whether you use 2FA, can require it, and have a
        say in how your account is recovered.
      </p>
      <Items>
        {invitations.map(({ id, team, role, invitedBy }) => {
          const mandates = team.mandates.map(
            ({ kind, graceDays }) =>
              `requires ${REQUIREMENTS[mandateKind(kind)]} ${graceDays ? `within ${plural(graceDays, "day")}` : "at once"}`,
          );
          const terms = [
            `As ${role}, from ${readable(invitedBy)}`,
            ...mandates,
            ...(team.emailRecovery ? [] : ["turns recovery by mail off"]),
          ];
          return (
            <Item
              key={id}
              title={
                <>
                  {team.name} {team.verified && <Badge tone="success">Verified</Badge>}
                </>
              }
              detail={terms.join(" · ")}
            >
              <ActionButton action={joinTeam} hidden={{ invitation: id }} label="Accept" />
              <ActionButton action={turnDown} hidden={{ invitation: id }} label="Decline" />
            </Item>
          );
        })}
      </Items>
      <Pager next={next} />
    </Section>
  );
}
