import type { Message } from "@/lib/mail/message";
import type { Notice } from "@/lib/mail/notices";
import { linkTerms } from "@/lib/mail/phrases";
import type { Config } from "@/lib/platform/config";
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

export function addressChangedNotice({ APP_NAME }: Config, email: string, undoUrl: string): Notice {
  return {
    event: "email.changed",
    detail: { to: email },
    subject: `The address of your ${APP_NAME} account was changed`,
    paragraphs: [`The account now signs in as ${email}, and its mail goes there.`],
    ifNotYou: "undo it with the link below, which works for a week and signs everyone out.",
    escape: { label: "Undo the change", url: undoUrl },
  };
}
