import { LocalTime } from "@/components/display/local-time";
import { Badge } from "@/components/display/notice";
import { Section } from "@/components/display/section";
import { ActionButton } from "@/components/forms/confirm";
import { TextArea } from "@/components/forms/fields";
import { Details, Item, Items } from "@/components/lists/items";
import { Pager } from "@/components/lists/pager";
import type { Page } from "@/lib/platform/database/paging";
import { readable } from "@/lib/platform/text/email";
import type { SentInvitation } from "@/lib/teams/invitations/open";
import { MOST_INVITATIONS_AT_ONCE } from "@/lib/teams/invitations/send";
import { roleName } from "@/lib/teams/roles";
import type { FormAction } from "@/lib/web/forms/forms";
import { useTranslator } from "@/lib/web/language/language";
import type { ReactNode } from "react";

export function InviteesField(): ReactNode {
  const t = useTranslator();
  return (
    <TextArea
      name="emails"
      label={t("invite.addresses")}
      dir="ltr"
      hint={t("invite.addresses-hint", { limit: MOST_INVITATIONS_AT_ONCE })}
    />
  );
}

interface SentInvitationsProps {
  page: Page<SentInvitation>;
  resend: FormAction;
  withdraw: FormAction;
  /** The team's short name, on its own page. */
  team?: string;
}

export function SentInvitations({
  page: { items, next },
  resend,
  withdraw,
  team: slug,
}: SentInvitationsProps): ReactNode {
  const t = useTranslator();
  return (
    <Section title={t("invite.not-yet-accepted")}>
      <Items empty={t("invite.no-invitation-is-open")}>
        {items.map(({ id, email, role, teamName, expiresAt, state }) => {
          const hidden = { invitation: id, ...(slug && { team: slug }) };
          return (
            <Item
              key={id}
              icon="mail"
              title={readable(email)}
              detail={
                <Details>
                  {teamName && t.text(roleName(role))}
                  {!slug && teamName}
                  {state === "open" && t.rich("invite.expires", { when: <LocalTime time={expiresAt} relative /> })}
                </Details>
              }
            >
              {state !== "open" && <Badge tone="warning">{t(`invite.state.${state}`)}</Badge>}
              <ActionButton action={resend} hidden={hidden} label={t("invite.resend")} />
              <ActionButton action={withdraw} hidden={hidden} label={t("invite.withdraw")} />
            </Item>
          );
        })}
      </Items>
      <Pager next={next} />
    </Section>
  );
}
