import { LocalTime } from "@/components/display/local-time";
import { Notice } from "@/components/display/notice";
import { ActionButton } from "@/components/forms/confirm";
import { accountsOfBrowser } from "@/lib/accounts/known-browsers";
import { routes } from "@/lib/platform/routes";
import { hinted, readable } from "@/lib/platform/text/email";
import { recoveryStatus } from "@/lib/recovery/status";
import type { CurrentSession } from "@/lib/sign-in/current-session";
import { isRecentEnoughToEnrol } from "@/lib/sign-in/standing";
import { translator } from "@/lib/web/language/language";
import { requestContext, requestUrl } from "@/lib/web/request/request";
import { cancelFromBanner } from "@/lib/web/session/frame-actions";
import type { ReactNode } from "react";
import { EnrolmentBanner } from "./enrolment-banner";

/** What a signed-in user must not miss, above every page. The session says which apply, so the rest cost no query. */
export async function Banners({ session }: { session: CurrentSession }): Promise<ReactNode> {
  const { path } = await requestUrl();
  const settingUp = [routes.setup, routes.addPasskey, routes.reminder].some((page) => path.startsWith(page));
  const t = await translator();
  return (
    <>
      {session.recoveryOpen && <RecoveryBanner userId={session.user.id} />}
      {!settingUp && <EnrolmentBanner session={session} />}
      {session.methods.includes("backup-code") &&
        !settingUp &&
        isRecentEnoughToEnrol(await requestContext(), session) && (
          <Notice tone="info">{t.rich("banners.used-backup-code", { link: routes.setup })}</Notice>
        )}
    </>
  );
}

/** For the sign-in page. The browser may be shared, so addresses are only hinted at. */
export async function KnownBrowserBanners(): Promise<ReactNode> {
  // With the database down the form says so, and keeps what was typed.
  const accounts = await accountsOfBrowser(await requestContext()).catch(() => []);
  return accounts.map(({ id, email }) => <RecoveryBanner key={id} userId={id} account={readable(hinted(email))} />);
}

async function RecoveryBanner({ userId, account }: { userId: string; account?: string }): Promise<ReactNode> {
  const { recovery, review } = await recoveryStatus(await requestContext(), userId);
  const t = await translator();
  if (!recovery && !review) return null;
  return (
    <Notice tone="warning">
      <div className="stack tight">
        <p>
          <strong>{account ? t("banners.recovery-of", { email: account }) : t("banners.recovery-own")}</strong>{" "}
          {recovery
            ? t.rich("banners.recovery-from", { time: <LocalTime time={recovery.readyAt} /> })
            : t("banners.recovery-review")}{" "}
          {t("banners.recovery-advice")}
        </p>
        <ActionButton action={cancelFromBanner} hidden={{ user: userId }} label={t("common.cancel-recovery")} />
      </div>
    </Notice>
  );
}
