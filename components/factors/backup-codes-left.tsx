import { FEW_CODES } from "@/lib/factors/backup-codes/sets";
import { useTranslator } from "@/lib/web/language/language";
import type { ReactNode } from "react";

export function BackupCodesLeft({ left }: { left: number }): ReactNode {
  const t = useTranslator();
  if (left > FEW_CODES) return t("backup-codes.left", { count: left });
  return t("backup-codes.few-left", { count: left });
}
