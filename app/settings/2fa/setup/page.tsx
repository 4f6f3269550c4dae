import { requireEnrolment } from "@/lib/web/session-guards";
import type { ReactNode } from "react";
import { SaveCodes } from "./save-codes";
import { ScanKey } from "./scan-key";

export default async function SetupPage(): Promise<ReactNode> {
  const guarded = await requireEnrolment();
  if (guarded.session.standing === "must-save-codes") return <SaveCodes {...guarded} />;
  return <ScanKey {...guarded} />;
}
