import type { Notice } from "@/lib/mail/notices";
import type { Config } from "@/lib/platform/config";
import { formatUtc } from "@/lib/platform/format";
import type { Refusal } from "@/lib/platform/outcome";
import { routes } from "@/lib/platform/routes";
import type { Barred } from "./budget";

export function lockedNotice({ APP_NAME, APP_URL }: Config, { code, until }: Refusal<Barred>): Notice {
  return {
    event: "two-factor.locked",
    detail: { reason: code, until: until?.toISOString() ?? null },
    subject: `Someone has your ${APP_NAME} password`,
    paragraphs: [
      "Someone entered your password correctly, then too many wrong codes. They did not get past the code.",
      `Codes from your authenticator app are locked${until ? ` until ${formatUtc(until)}` : ""}. Backup codes and passkeys still work.`,
    ],
    ifNotYou: `sign in and change your password now, at ${APP_URL}${routes.changePassword}`,
  };
}
