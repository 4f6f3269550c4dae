import { ActionButton } from "@/components/confirm";
import { TextArea } from "@/components/fields";
import { Form, Submit } from "@/components/form";
import { Item, Items } from "@/components/items";
import { LocalTime } from "@/components/local-time";
import { Section } from "@/components/section";
import { MOST_INVITATIONS_AT_ONCE, openInvitations } from "@/lib/teams/invitations";
import { requireTeam } from "@/lib/web/session-guards";
import type { ReactNode } from "react";
import { RoleSelect } from "../role-select";
import type { TeamPageProps } from "../team-screen";
import { TeamScreen } from "../team-screen";
import { sendInvitations, withdraw } from "./actions";

export default async function InvitePage({ params }: TeamPageProps): Promise<ReactNode> {
  const { ctx, team, member } = await requireTeam((await params).slug, "admin", "recent");
  const hidden = { team: team.slug };
  return (
    <TeamScreen team={team} tab="invite" title="Invite people">
      <Form action={sendInvitations} hidden={hidden} className="card stack">
        <TextArea
          name="emails"
          label="E-mail addresses"
          hint={`Paste up to ${MOST_INVITATIONS_AT_ONCE} from a mail, a spreadsheet or a list. Names beside them do no harm.`}
        />
        <RoleSelect own={member.role} />
        <Submit>Send invitations</Submit>
      </Form>
      <Section title="Not yet accepted">
        <Items empty="No invitation is open.">
          {(await openInvitations(ctx, { teamId: team.id })).map(({ id, email, role, expiresAt }) => (
            <Item
              key={id}
              title={email}
              detail={
                <>
                  {role} · expires <LocalTime time={expiresAt} />
                </>
              }
            >
              <ActionButton action={withdraw} hidden={{ ...hidden, invitation: id }} label="Withdraw" />
            </Item>
          ))}
        </Items>
      </Section>
    </TeamScreen>
  );
}
