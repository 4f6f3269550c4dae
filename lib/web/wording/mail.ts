import type { Config } from "@/lib/platform/config/config";
import { readable } from "@/lib/platform/text/email";
import type { Words } from "./words";

/** With no SMTP server nothing arrives in any inbox, and the page must not leave people waiting for it. */
export function checkYourMail(config: Config, recipient: string): Words {
  const where = config.SMTP_URL
    ? "Check your inbox, and your spam folder if it isn't there in a minute."
    : `No mail server is set up, so the mail and its link are printed in the terminal where ${config.APP_NAME} runs.`;
  return { text: `The next step is in a mail to ${readable(recipient)}. ${where}` };
}
