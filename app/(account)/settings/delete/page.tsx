import { Submit } from "@/components/form";
import { readable } from "@/lib/platform/text/email";
import { requireRecentSession } from "@/lib/web/session-guards";
import type { ReactNode } from "react";
import { deleteMyAccount } from "../actions";
import { SettingScreen } from "../setting-screen";

export default async function DeleteAccountPage(): Promise<ReactNode> {
  const { session } = await requireRecentSession();
  const lead = `This deletes ${readable(session.user.email)} with its password, second factors, sessions and team memberships. It cannot be undone. The site's audit log keeps its record of past events.`;
  return (
    <SettingScreen title="Delete your account?" lead={lead} action={deleteMyAccount}>
      <Submit look="danger">Delete my account for good</Submit>
    </SettingScreen>
  );
}
