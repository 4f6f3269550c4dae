import { ActionButton } from "@/components/forms/confirm";
import { Item } from "@/components/lists/items";
import { sentences } from "@/lib/platform/language/phrase";
import type { OpenInvitation } from "@/lib/teams/invitations/open";
import { useTranslator } from "@/lib/web/language/language";
import { invitedAs, termsOf, verifiedWords } from "@/lib/web/wording/teams";
import type { ReactNode } from "react";
import { joinTeam, turnDown } from "./actions";

export function InvitationItem({
  invitation: { id, team, role, invitedBy },
  next,
}: {
  invitation: OpenInvitation;
  next?: string;
}): ReactNode {
  const t = useTranslator();
  if (!team) return null;
  const hidden = { invitation: id, ...(next && { next }) };
  return (
    <Item
      icon="invite"
      tone="info"
      title={t("invitation.to-team", { team: team.name })}
      detail={t.text(sentences(invitedAs(invitedBy, role), team.verified && verifiedWords(team), ...termsOf(team)))}
    >
      <ActionButton action={joinTeam} hidden={hidden} label={t("invitation.accept")} />
      <ActionButton action={turnDown} hidden={hidden} label={t("invitation.decline")} />
    </Item>
  );
}

export function JoiningAdvice(): ReactNode {
  const t = useTranslator();
  return (
    <p className="muted small">
      {t("invitation.only-known")} {t("invitation.team-powers")}
    </p>
  );
}
