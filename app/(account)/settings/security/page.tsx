import { remainingPasskeys } from "@/app/(account)/settings/actions";
import { AppScreen } from "@/components/app-screen";
import { ButtonLink } from "@/components/display/button-link";
import { LocalTime } from "@/components/display/local-time";
import { Badge } from "@/components/display/notice";
import { Section } from "@/components/display/section";
import { ForgetRemovedPasskeys } from "@/components/factors/passkey-signals";
import { DirectoryPassword } from "@/components/forms/password-elsewhere";
import { supportWords } from "@/components/frame/brand";
import { EventList } from "@/components/lists/event-list";
import { Details, Item, Items } from "@/components/lists/items";
import { hasDirectoryPassword, isGiven } from "@/lib/accounts/managed";
import { arePasswordsOn } from "@/lib/accounts/passwords/allowed";
import { NO_PASSWORD } from "@/lib/accounts/passwords/hashes";
import { findEvents } from "@/lib/platform/audit/log";
import { routes } from "@/lib/platform/routes";
import { readable } from "@/lib/platform/text/email";
import { translator } from "@/lib/web/language/language";
import { queryParameter } from "@/lib/web/request/request";
import { requireSession } from "@/lib/web/session/session-guards";
import type { ReactNode } from "react";
import { AppsSection } from "./apps-section";
import { LinkedSection } from "./linked-section";
import { SessionsSection } from "./sessions-section";
import { TokensSection } from "./tokens-section";
import { TrustSection } from "./trust-section";
import { TwoFactorSection } from "./two-factor-section";

export default async function SecurityPage(): Promise<ReactNode> {
  const guarded = await requireSession();
  const { ctx, session } = guarded;
  const user = await ctx.db.user.findUniqueOrThrow({ where: { id: session.user.id } });
  const { email, username, legalName, passwordHash, managed, endsAt } = user;
  const { items: events } = await findEvents(ctx, { userId: session.user.id }, undefined, 5);
  const t = await translator();
  const setForThem = <span className="muted small">{t("managed.set-for-you")}</span>;

  return (
    <AppScreen title={t("common.security-settings")} lead={t("security.lead")}>
      {["factor-removed", "turned-off"].includes((await queryParameter("notice")) ?? "") && (
        <ForgetRemovedPasskeys getAccepted={remainingPasskeys} />
      )}
      <TwoFactorSection {...guarded} />
      <Section title={t("security.account")} aside={managed && <Badge tone="info">{t("managed.badge")}</Badge>}>
        {managed && (
          <p className="muted">
            {t("managed.account")} {supportWords(t)}
          </p>
        )}
        {/* A date from HR may be ahead of the conversation. */}
        {endsAt && !isGiven(user, "end") && (
          <p>{t.rich("managed.account-ends", { when: <LocalTime time={endsAt} /> })}</p>
        )}
        <Items>
          <Item
            icon="person"
            title={t("common.name")}
            detail={
              <Details>
                {session.name}
                {t.rich("security.username", { username: <bdi>{username}</bdi> })}
              </Details>
            }
          >
            {isGiven(user, "name") ? (
              setForThem
            ) : (
              <ButtonLink href={routes.changeName}>{t("security.change-name")}</ButtonLink>
            )}
          </Item>
          {hasDirectoryPassword(user) ? (
            <Item icon="lock" title={t("common.password")} detail={<DirectoryPassword />} />
          ) : (
            (await arePasswordsOn(ctx)) && (
              <Item
                icon="lock"
                title={t("common.password")}
                detail={passwordHash === NO_PASSWORD && t("security.no-password")}
              >
                <ButtonLink href={routes.changePassword}>
                  {passwordHash === NO_PASSWORD ? t("common.set-a-password") : t("common.change-password")}
                </ButtonLink>
              </Item>
            )
          )}
          <Item icon="mail" title={t("common.email-address")} detail={readable(email)}>
            {managed ? setForThem : <ButtonLink href={routes.changeEmail}>{t("security.change-address")}</ButtonLink>}
          </Item>
          {(!managed || legalName) && (
            <Item icon="review" title={t("security.legal-name")} detail={legalName ?? t("security.no-legal-name")}>
              <ButtonLink href={routes.legalName}>
                {legalName ? t("security.change-legal-name") : t("security.add-legal-name")}
              </ButtonLink>
            </Item>
          )}
        </Items>
      </Section>
      <LinkedSection {...guarded} />
      <SessionsSection {...guarded} />
      <AppsSection {...guarded} />
      <TokensSection {...guarded} />
      {session.enrolled && <TrustSection {...guarded} />}
      <Section
        title={t("common.security-history")}
        aside={<a href={routes.history}>{t("security.see-all-history")}</a>}
      >
        <EventList events={events} reader="user" />
      </Section>
      {!managed && (
        <p>
          <a href={routes.deleteAccount}>{t("security.delete-my-account")}</a>
        </p>
      )}
    </AppScreen>
  );
}
