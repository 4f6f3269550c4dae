import { EmailField, NewPasswordField } from "@/components/credential-fields";
import { Submit } from "@/components/form";
import { requireRecentSession } from "@/lib/web/session-guards";
import type { ReactNode } from "react";
import { savePassword } from "../actions";
import { SettingScreen } from "../setting-screen";

export default async function ChangePasswordPage(): Promise<ReactNode> {
  const { session } = await requireRecentSession();
  return (
    <SettingScreen title="Change your password" lead="Your other browsers will be signed out." action={savePassword}>
      <EmailField defaultValue={session.user.email} readOnly />
      <NewPasswordField label="New password" autoFocus />
      <Submit>Change password</Submit>
    </SettingScreen>
  );
}
