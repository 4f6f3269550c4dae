import { turnOff } from "@/app/(account)/settings/actions";
import { SettingScreen } from "@/app/(account)/settings/setting-screen";
import { Submit } from "@/components/forms/form";
import { routes } from "@/lib/platform/routes";
import { translator } from "@/lib/web/language/language";
import { requireStepUp } from "@/lib/web/session/session-guards";
import { redirect } from "next/navigation";
import type { ReactNode } from "react";

export default async function TurnOffPage(): Promise<ReactNode> {
  const { session } = await requireStepUp();
  const t = await translator();
  if (!session.enrolled) redirect(routes.security);
  const lead = t("turn-off.lead");
  return (
    <SettingScreen title={t("turn-off.title")} lead={lead} action={turnOff}>
      <Submit look="danger">{t("turn-off.turn-it-off")}</Submit>
    </SettingScreen>
  );
}
