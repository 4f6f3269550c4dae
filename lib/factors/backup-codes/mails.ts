import type { Config } from "@/lib/platform/config/config";
import type { Notice } from "@/lib/platform/mail/notices";
import { routes } from "@/lib/platform/routes";
import { plural } from "@/lib/platform/text/format";

export function backupCodeUsedNotice({ APP_NAME, APP_URL }: Config, left: number): Notice {
  return {
    event: "backup-codes.used",
    detail: { left },
    subject: `A backup code was used on your ${APP_NAME} account`,
    paragraphs: [
      `That code will not work again. You have ${plural(left, "backup code")} left.`,
      "If you have lost your phone, replace the authenticator in your security settings.",
    ],
    ifNotYou: `someone has your password and your backup codes. Sign in and replace both now, at ${APP_URL}${routes.security}`,
  };
}
