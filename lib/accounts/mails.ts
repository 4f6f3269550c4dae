import type { Notice } from "@/lib/mail/notices";
import type { Config } from "@/lib/platform/config";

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
