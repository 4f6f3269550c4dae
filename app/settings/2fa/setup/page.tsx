import { routes } from "@/lib/platform/routes";
import { requireSession } from "@/lib/web/session-guards";
import { redirect } from "next/navigation";
import type { ReactNode } from "react";
import { SaveCodes } from "./save-codes";
import { ScanKey } from "./scan-key";

export default async function SetupPage(): Promise<ReactNode> {
  const guarded = await requireSession("must-save-codes");
  if (guarded.session.standing === "must-save-codes") return <SaveCodes {...guarded} />;
  if (guarded.session.enrolled) redirect(routes.dashboard);
  return <ScanKey {...guarded} />;
}
