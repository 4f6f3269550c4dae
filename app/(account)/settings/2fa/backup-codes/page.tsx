import { makeNewBackupCodes } from "@/app/(account)/settings/actions";
import { SettingScreen } from "@/app/(account)/settings/setting-screen";
import { Submit } from "@/components/forms/form";
import { routes } from "@/lib/platform/routes";
import { translator } from "@/lib/web/language/language";
import { requireStepUp } from "@/lib/web/session/session-guards";
import { redirect } from "next/navigation";
import type { ReactNode } from "react";

export default async function NewBackupCodesPage(): Promise<ReactNode> {
  const { session } = await requireStepUp();
  const t = await translator();
  if (!session.enrolled) redirect(routes.security);
  const lead = t("new-codes.lead");
  return (
    <SettingScreen title={t("new-codes.title")} lead={lead} action={makeNewBackupCodes}>
      <Submit>{t("new-codes.replace-my-backup-codes")}</Submit>
    </SettingScreen>
  );
}
