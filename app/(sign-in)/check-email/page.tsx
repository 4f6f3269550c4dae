import { Screen } from "@/components/frame/screen";
import { sharedPlatform } from "@/lib/platform/platform";
import { requestedArrival } from "@/lib/web/forms/arrival";
import { translator } from "@/lib/web/language/language";
import { destination } from "@/lib/web/request/destination";
import { requestedNext } from "@/lib/web/request/request";
import { whereMailIs } from "@/lib/web/wording/mail";
import type { ReactNode } from "react";

export default async function CheckEmailPage(): Promise<ReactNode> {
  const arrival = await requestedArrival();
  const t = await translator();
  return (
    <Screen
      title={t("check-email.title")}
      icon="mail"
      lead={arrival?.text}
      silent
      beneath={<span>{t.rich("check-email.go-back", { link: destination(await requestedNext()) })}</span>}
    >
      <p>{t.text(whereMailIs(sharedPlatform().config))}</p>
    </Screen>
  );
}
