import { ActionButton } from "@/components/confirm";
import { TextArea } from "@/components/fields";
import { Form, Submit } from "@/components/form";
import { Item, Items } from "@/components/items";
import { LocalTime } from "@/components/local-time";
import { OneFormAtATime } from "@/components/one-form-at-a-time";
import { Pager } from "@/components/pager";
import { Section } from "@/components/section";
import { readable } from "@/lib/platform/text/email";
import { MOST_INVITATIONS_AT_ONCE, openInvitations } from "@/lib/teams/invitations";
import { queryParameter } from "@/lib/web/request";
import { requireTeam } from "@/lib/web/session-guards";
import type { ReactNode } from "react";
import { RoleSelect } from "../role-select";
import { type TeamPageProps, TeamScreen } from "../team-screen";
import { sendInvitations, withdraw } from "./actions";

export default async function InvitePage({ params }: TeamPageProps): Promise<ReactNode> {
  const { ctx, team, member } = await requireTeam((await params).slug, "admin", "recent");
  const hidden = { team: team.slug };
  const { items, next } = await openInvitations(ctx, { teamId: team.id }, await queryParameter("after"));
  return (
    <TeamScreen team={team} tab="invite" title="Invite people">
      {items.length > 0 && <OneFormAtATime />}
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
          {items.map(({ id, email, role, expiresAt }) => (
            <Item
              key={id}
              title={readable(email)}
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
        <Pager next={next} />
      </Section>
    </TeamScreen>
  );
}
