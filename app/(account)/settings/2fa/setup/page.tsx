import { queryParameter } from "@/lib/web/request/request";
import { requireEnrolment } from "@/lib/web/session/session-guards";
import type { ReactNode } from "react";
import { PasskeyScreen } from "./passkey-screen";
import { SaveCodes } from "./save-codes";
import { ScanKey } from "./scan-key";

export default async function SetupPage(): Promise<ReactNode> {
  const guarded = await requireEnrolment("or saving codes");
  if (guarded.session.standing === "must-save-codes") return <SaveCodes {...guarded} />;
  const chosenApp = guarded.session.standing === "recovering" && (await queryParameter("replace"));
  if (guarded.session.passkeyDue && !chosenApp) return <PasskeyScreen {...guarded} />;
  return <ScanKey {...guarded} />;
}
