import { makeNewBackupCodes } from "@/app/(account)/settings/actions";
import { SettingScreen } from "@/app/(account)/settings/setting-screen";
import { Submit } from "@/components/form";
import { routes } from "@/lib/platform/routes";
import { requireRecentSession } from "@/lib/web/session-guards";
import { redirect } from "next/navigation";
import type { ReactNode } from "react";

export default async function NewBackupCodesPage(): Promise<ReactNode> {
  const { session } = await requireRecentSession();
  if (!session.enrolled) redirect(routes.security);
  const lead =
    "Your present codes stop working at once, and your other browsers are signed out. Have somewhere safe ready for the new ones.";
  return (
    <SettingScreen title="Make new backup codes?" lead={lead} action={makeNewBackupCodes}>
      <Submit>Replace my backup codes</Submit>
    </SettingScreen>
  );
}
