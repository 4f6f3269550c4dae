import { requireEnrolment } from "@/lib/web/session/session-guards";
import type { ReactNode } from "react";
import { PasskeyScreen } from "../setup/passkey-screen";

export default async function AddPasskeyPage(): Promise<ReactNode> {
  const guarded = await requireEnrolment();
  return <PasskeyScreen {...guarded} />;
}
