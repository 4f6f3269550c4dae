import { turnOff } from "@/app/(account)/settings/actions";
import { SettingScreen } from "@/app/(account)/settings/setting-screen";
import { Submit } from "@/components/form";
import { routes } from "@/lib/platform/routes";
import { requireRecentSession } from "@/lib/web/session-guards";
import { redirect } from "next/navigation";
import type { ReactNode } from "react";

export default async function TurnOffPage(): Promise<ReactNode> {
  const { session } = await requireRecentSession();
  if (!session.enrolled) redirect(routes.security);
  const lead =
    "Anyone with your password will be able to sign in. Your second factors and backup codes are deleted, and your other browsers are signed out.";
  return (
    <SettingScreen title="Turn off two-factor sign-in?" lead={lead} action={turnOff}>
      <Submit look="danger">Turn it off</Submit>
    </SettingScreen>
  );
}
