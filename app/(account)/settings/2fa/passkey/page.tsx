import { AppScreen } from "@/components/app-screen";
import { ButtonLink } from "@/components/display/button-link";
import { translator } from "@/lib/web/language/language";
import { destination } from "@/lib/web/request/destination";
import { queryParameter, requestedNext } from "@/lib/web/request/request";
import { requireEnrolment } from "@/lib/web/session/session-guards";
import type { ReactNode } from "react";
import { AddPasskey } from "../add-passkey";
import { PasskeyScreen } from "../setup/passkey-screen";

export default async function AddPasskeyPage(): Promise<ReactNode> {
  const guarded = await requireEnrolment();
  if (!(await queryParameter("offer")) || guarded.session.standing !== "full") return <PasskeyScreen {...guarded} />;
  const t = await translator();
  return (
    <AppScreen layout="narrow" focused icon="passkey" title={t("passkey-offer.title")} lead={t("passkey-setup.lead")}>
      <p>{t("passkey-offer.effect")}</p>
      <div className="stack tight">
        <AddPasskey primary />
        <ButtonLink href={destination(await requestedNext())}>{t("common.not-now")}</ButtonLink>
      </div>
    </AppScreen>
  );
}
