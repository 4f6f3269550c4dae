import { FEW_CODES } from "@/lib/factors/backup-codes/sets";
import { routes } from "@/lib/platform/routes";
import { plural } from "@/lib/platform/text/format";
import type { ReactNode } from "react";
import { Notice } from "./notice";

export function BackupCodesLeft({ left }: { left: number }): ReactNode {
  if (left > FEW_CODES) return <p>You have {plural(left, "backup code")} left.</p>;
  return (
    <Notice tone="warning">
      You have {left > 0 && "only "}
      {plural(left, "backup code")} left. <a href={routes.newBackupCodes}>Make a new set</a> before you need one.
    </Notice>
  );
}
