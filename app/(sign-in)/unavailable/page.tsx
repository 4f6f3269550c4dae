import { ButtonLink } from "@/components/display/button-link";
import { Screen } from "@/components/frame/screen";
import { translator } from "@/lib/web/language/language";
import { destination } from "@/lib/web/request/destination";
import { requestContext, requestUrl } from "@/lib/web/request/request";
import { redirect } from "next/navigation";
import type { ReactNode } from "react";

export default async function UnavailablePage(): Promise<ReactNode> {
  const { outage } = await requestContext();
  const { path, query } = await requestUrl();
  const t = await translator();
  const found = await outage.check();
  if (!found) redirect(destination(query.get("next")));

  return (
    <Screen title={t("unavailable.title")} lead={t(found === "disk full" ? "refusal.disk-full" : "unavailable.lead")}>
      <ButtonLink primary href={path}>
        {t("unavailable.try-again")}
      </ButtonLink>
    </Screen>
  );
}
