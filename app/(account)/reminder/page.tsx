import { AppScreen } from "@/components/app-screen";
import { ButtonLink } from "@/components/display/button-link";
import { LocalTime } from "@/components/display/local-time";
import { duration } from "@/lib/platform/language/phrase";
import { withQuery } from "@/lib/platform/routes";
import { requiredBy, setupPath } from "@/lib/policy/mandates/mails";
import { mandatesOf } from "@/lib/policy/mandates/mandates";
import { translator } from "@/lib/web/language/language";
import { destination } from "@/lib/web/request/destination";
import { requestedNext } from "@/lib/web/request/request";
import { requireSession } from "@/lib/web/session/session-guards";
import { redirect } from "next/navigation";
import type { ReactNode } from "react";

export default async function ReminderPage(): Promise<ReactNode> {
  const { ctx, session } = await requireSession();
  const next = await requestedNext();
  const [mandate] = await mandatesOf(ctx, session.user.id, "unmet");
  if (!mandate) redirect(destination(next));

  const left = duration(mandate.deadline.getTime() - ctx.clock().getTime());
  const t = await translator();
  return (
    <AppScreen layout="narrow" focused icon="clock" title={t(`mandate.time-left.${mandate.kind}`, { duration: left })}>
      <p>
        {t.text(requiredBy(mandate))} {t.rich("reminder.body", { time: <LocalTime time={mandate.deadline} /> })}
      </p>
      <div className="stack tight">
        <ButtonLink href={withQuery(setupPath(mandate.kind), { next })} primary>
          {t("reminder.set-it-up-now")}
        </ButtonLink>
        <ButtonLink href={destination(next)}>{t("common.not-now")}</ButtonLink>
      </div>
    </AppScreen>
  );
}
