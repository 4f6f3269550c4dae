import type { Notice } from "@/lib/mail/notices";
import type { Config } from "@/lib/platform/config";

export function enabledNotice({ APP_NAME }: Config): Notice {
  return {
    event: "two-factor.enabled",
    subject: `Two-factor sign-in is on for your ${APP_NAME} account`,
    paragraphs: [
      "Signing in now takes your password and a code from your authenticator app. Other browsers were signed out.",
    ],
    ifNotYou: `tell whoever runs ${APP_NAME} for you now.`,
  };
}
