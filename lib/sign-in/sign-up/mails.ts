import type { Config } from "@/lib/platform/config/config";
import type { Message } from "@/lib/platform/mail/message";
import { linkTerms } from "@/lib/platform/mail/phrases";
import { routes } from "@/lib/platform/routes";

export function signUpMail(config: Config, url: string): Message {
  return {
    subject: `Finish creating your ${config.APP_NAME} account`,
    paragraphs: [`Choose a password to finish. ${linkTerms(config)}`],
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

export function notInvitedMail({ APP_NAME }: Config): Message {
  return {
    subject: `${APP_NAME} is by invitation only`,
    paragraphs: [
      "Someone asked to create an account for this address, but it has no open invitation. Ask a team's admin for one.",
    ],
    closing: ["If you didn't ask for this, ignore it. No account has been made."],
  };
}
