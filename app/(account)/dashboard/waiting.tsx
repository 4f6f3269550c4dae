import { InvitationItem, JoiningAdvice } from "@/app/(account)/teams/invitations";
import { ButtonLink } from "@/components/display/button-link";
import { LocalTime } from "@/components/display/local-time";
import { Section } from "@/components/display/section";
import { BackupCodesLeft } from "@/components/factors/backup-codes-left";
import { Item, Items } from "@/components/lists/items";
import { nameAndAddress } from "@/lib/accounts/names";
import { FEW_CODES } from "@/lib/factors/backup-codes/sets";
import { countReviews } from "@/lib/operator/reviews";
import { duration } from "@/lib/platform/language/phrase";
import { routes } from "@/lib/platform/routes";
import { readable } from "@/lib/platform/text/email";
import { setupPath } from "@/lib/policy/mandates/mails";
import { mandatesOf } from "@/lib/policy/mandates/mandates";
import { isSnoozed } from "@/lib/policy/mandates/reminders";
import { overridesToDecide } from "@/lib/recovery/overrides/open";
import { openInvitations } from "@/lib/teams/invitations/open";
import { translator } from "@/lib/web/language/language";
import type { Guarded } from "@/lib/web/session/session-guards";
import type { ReactNode } from "react";

/** Whatever the user should see to. A deadline is listed only while its banner is put off. */
export async function Waiting({
  ctx,
  session,
  codesLeft,
}: Guarded & { codesLeft: number | undefined }): Promise<ReactNode> {
  const { id, email } = session.user;
  const [mandate] =
    session.deadline && (await isSnoozed(ctx, id, session.deadline)) ? await mandatesOf(ctx, id, "unmet") : [];
  const fewCodes = codesLeft !== undefined && codesLeft <= FEW_CODES;
  const invitations = await openInvitations(ctx, { email, toTeams: true });
  const overrides = session.teams.some(({ role }) => role !== "member") ? await overridesToDecide(ctx, id) : [];
  const reviews = session.operator ? await countReviews(ctx) : 0;
  const t = await translator();
  if (!mandate && !fewCodes && invitations.items.length + overrides.length + reviews === 0) return null;

  return (
    <Section title={t("home.waiting-for-you")}>
      <Items>
        {overrides.map(({ id, team, user }) => (
          <Item
            key={id}
            icon="help"
            tone="warning"
            title={t("home.locked-out", { person: readable(nameAndAddress(user)) })}
            detail={t("home.override-asked", { team: team.name })}
          >
            <ButtonLink href={routes.team(team.slug, "overrides")}>{t("common.see-request")}</ButtonLink>
          </Item>
        ))}
        {mandate && (
          <Item
            icon="clock"
            tone="warning"
            title={t(`mandate.time-left.${mandate.kind}`, {
              duration: duration(mandate.deadline.getTime() - ctx.clock().getTime()),
            })}
            detail={t.rich("home.deadline-for", {
              name: mandate.teamName ?? ctx.config.APP_NAME,
              time: <LocalTime time={mandate.deadline} />,
            })}
          >
            <ButtonLink href={setupPath(mandate.kind)}>{t("common.set-it-up")}</ButtonLink>
          </Item>
        )}
        {fewCodes && (
          <Item
            icon="codes"
            tone="warning"
            title={t("home.few-backup-codes")}
            detail={<BackupCodesLeft left={codesLeft} />}
          >
            <ButtonLink href={routes.newBackupCodes}>{t("home.make-a-new-set")}</ButtonLink>
          </Item>
        )}
        {reviews > 0 && (
          <Item icon="review" tone="info" title={t("home.identity-reviews-to-decide", { count: reviews })}>
            <ButtonLink href={routes.adminReviews}>{t("common.open-queue")}</ButtonLink>
          </Item>
        )}
        {invitations.items.map((invitation) => (
          <InvitationItem key={invitation.id} invitation={invitation} />
        ))}
      </Items>
      {invitations.items.length > 0 && <JoiningAdvice />}
      {invitations.next && <a href={routes.teams}>{t("home.all-invitations")}</a>}
    </Section>
  );
}
