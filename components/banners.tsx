import { accountsOfBrowser } from "@/lib/accounts/known-browsers";
import { routes } from "@/lib/platform/routes";
import { hinted, readable } from "@/lib/platform/text/email";
import { recoveryStatus } from "@/lib/recovery/status";
import type { CurrentSession } from "@/lib/sign-in/standing";
import { isRecentEnoughToEnrol } from "@/lib/sign-in/step-up";
import { cancelFromBanner } from "@/lib/web/frame-actions";
import { requestContext, requestUrl } from "@/lib/web/request";
import type { ReactNode } from "react";
import { ActionButton } from "./confirm";
import { EnrolmentBanner } from "./enrolment-banner";
import { LocalTime } from "./local-time";
import { Notice } from "./notice";

/** What a signed-in user must not miss, above every page. The session says which apply, so the rest cost no query. */
export async function Banners({ session }: { session: CurrentSession }): Promise<ReactNode> {
  const { path } = await requestUrl();
  const settingUp = [routes.setup, routes.addPasskey, routes.reminder].some((page) => path.startsWith(page));
  return (
    <>
      {session.recoveryOpen && <RecoveryBanner userId={session.user.id} account="your account" />}
      {!settingUp && <EnrolmentBanner session={session} />}
      {session.factor === "backup-code" && !settingUp && isRecentEnoughToEnrol(await requestContext(), session) && (
        <Notice tone="info">
          You used a backup code. If your phone is lost, <a href={routes.setup}>replace your authenticator</a> now,
          while that takes no further code.
        </Notice>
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

async function RecoveryBanner({ userId, account }: { userId: string; account: string }): Promise<ReactNode> {
  const { recovery, review } = await recoveryStatus(await requestContext(), userId);
  if (!recovery && !review) return null;
  return (
    <Notice tone="warning">
      <div className="stack tight">
        <p>
          <strong>A recovery of {account} is under way.</strong>{" "}
          {recovery ? (
            <>
              From <LocalTime time={recovery.readyAt} />, whoever asked for it can replace the second factor.
            </>
          ) : (
            "Someone has asked an operator to review their identity and replace the second factor."
          )}{" "}
          If that isn’t you, cancel it.
        </p>
        <ActionButton action={cancelFromBanner} hidden={{ user: userId }} label="Cancel the recovery" />
      </div>
    </Notice>
  );
}
