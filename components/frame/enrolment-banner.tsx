import { LocalTime } from "@/components/display/local-time";
import { Notice } from "@/components/display/notice";
import { Form, Submit } from "@/components/forms/form";
import { routes } from "@/lib/platform/routes";
import { requiredBy, setupPath } from "@/lib/policy/mandates/mails";
import { mandatesOf } from "@/lib/policy/mandates/mandates";
import { isSnoozed, urgencyOf } from "@/lib/policy/mandates/reminders";
import { sitePolicy } from "@/lib/policy/site";
import type { CurrentSession } from "@/lib/sign-in/current-session";
import { translator } from "@/lib/web/language/language";
import { requestContext } from "@/lib/web/request/request";
import { snoozeBanner } from "@/lib/web/session/frame-actions";
import type { Guarded } from "@/lib/web/session/session-guards";
import type { ReactNode } from "react";

/** The prompt to turn 2FA on, or the reminder of a mandate. Only the mildest of each can be put off. */
export async function EnrolmentBanner({ session }: { session: CurrentSession }): Promise<ReactNode> {
  if (session.enrolled && !session.deadline) return null;
  const ctx = await requestContext();
  const t = await translator();
  if (session.deadline && urgencyOf(ctx, session.deadline) !== "dismissible")
    return <MandateNotice ctx={ctx} session={session} />;

  if (await isSnoozed(ctx, session.user.id, session.deadline)) return null;

  const later = (
    <Form action={snoozeBanner}>
      <Submit look="link">{t("banners.remind-me-later")}</Submit>
    </Form>
  );
  if (session.deadline)
    return (
      <MandateNotice ctx={ctx} session={session}>
        {later}
      </MandateNotice>
    );
  if (!(await sitePolicy(ctx)).encourage) return null;
  return (
    <Notice tone="info">
      <div className="row spread">
        <p>{t.rich("banners.encouragement", { link: routes.setup })}</p>
        {later}
      </div>
    </Notice>
  );
}

export async function MandateNotice({
  ctx,
  session,
  children,
}: Guarded & { children?: ReactNode }): Promise<ReactNode> {
  const [mandate] = await mandatesOf(ctx, session.user.id, "unmet");
  const t = await translator();
  if (!mandate) return null;
  return (
    <Notice tone={children ? "info" : "warning"}>
      <div className="row spread">
        {mandate.deadline > ctx.clock() ? (
          <p>
            {t.rich(mandate.teamName ? `mandate.team-from.${mandate.kind}` : "mandate.site-from.2fa", {
              team: mandate.teamName,
              time: <LocalTime time={mandate.deadline} />,
            })}{" "}
            <a href={setupPath(mandate.kind)}>{t("common.set-it-up")}</a>
          </p>
        ) : (
          <p>
            {t.text(requiredBy(mandate))} {t("mandate.overdue")}
          </p>
        )}
        {children}
      </div>
    </Notice>
  );
}
