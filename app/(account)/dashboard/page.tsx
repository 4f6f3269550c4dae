import { TwoFactorOff } from "@/app/(account)/settings/2fa/two-factor-off";
import { AppScreen } from "@/components/app-screen";
import { ButtonLink } from "@/components/display/button-link";
import { Named } from "@/components/display/person";
import { BackupCodesLeft } from "@/components/factors/backup-codes-left";
import { Item, Items } from "@/components/lists/items";
import { appsFor } from "@/lib/apps/access-facts";
import { homeOf } from "@/lib/apps/addresses";
import { endpointOf } from "@/lib/apps/saml/settings";
import { backupCodesLeft, FEW_CODES } from "@/lib/factors/backup-codes/sets";
import { routes } from "@/lib/platform/routes";
import { readable } from "@/lib/platform/text/email";
import { translator } from "@/lib/web/language/language";
import { requireSession } from "@/lib/web/session/session-guards";
import type { ReactNode } from "react";
import { Waiting } from "./waiting";

export default async function DashboardPage(): Promise<ReactNode> {
  const guarded = await requireSession();
  const { ctx, session } = guarded;
  const apps = await appsFor(ctx, session, "tiles");
  const codesLeft = session.enrolled ? await backupCodesLeft(ctx, session.user.id) : undefined;
  const t = await translator();
  const lead = t.rich("home.lead", { email: readable(session.user.email) });
  return (
    <AppScreen title={t(ctx.extensions.home ? "home.your-apps" : "common.home")} lead={lead}>
      <Waiting {...guarded} codesLeft={codesLeft} />
      <section className="stack tight" aria-label={t("home.your-apps")}>
        {!ctx.extensions.home && <h2>{t("home.your-apps")}</h2>}
        {apps.length === 0 ? (
          <p className="empty">
            {t("home.no-apps")} {session.operator && <a href={routes.adminApps}>{t("home.add-app")}</a>}
          </p>
        ) : (
          <ul className="tiles">
            {apps.map((app) => (
              <li key={app.id}>
                <Named
                  className="card"
                  name={app.name}
                  detail={new URL(app.homeUrl ?? endpointOf(app.samlAcs[0] ?? "").url).host}
                  href={homeOf(app)}
                />
              </li>
            ))}
          </ul>
        )}
      </section>
      {codesLeft === undefined ? (
        <TwoFactorOff />
      ) : (
        <div className="card">
          <Items>
            <Item
              icon="security"
              tone="success"
              title={t("home.two-factor-on")}
              detail={codesLeft > FEW_CODES && <BackupCodesLeft left={codesLeft} />}
            >
              <ButtonLink href={routes.security}>{t("common.security-settings")}</ButtonLink>
            </Item>
          </Items>
        </div>
      )}
    </AppScreen>
  );
}
