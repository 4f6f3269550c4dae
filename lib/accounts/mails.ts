import type { Message } from "@/lib/mail/message";
import { MINUTE } from "@/lib/platform/clock";
import type { Config } from "@/lib/platform/config";
import { formatDuration } from "@/lib/platform/format";
import { routes } from "@/lib/platform/routes";

export function signUpMail({ APP_NAME, LINK_MINUTES }: Config, url: string): Message {
  return {
    subject: `Finish creating your ${APP_NAME} account`,
    paragraphs: [`Choose a password to finish. The link works once, for ${formatDuration(LINK_MINUTES * MINUTE)}.`],
    action: { label: "Choose a password", url },
    closing: ["If you didn't ask for this, ignore it. No account has been made."],
  };
}

export function alreadySignedUpMail({ APP_NAME, APP_URL }: Config): Message {
  return {
    subject: `You already have a ${APP_NAME} account`,
    paragraphs: ["Someone asked to create an account for this address, but it already has one."],
    action: { label: "Sign in", url: APP_URL + routes.login },
    closing: ["If you didn't ask for this, ignore it. Nothing has changed."],
  };
}
