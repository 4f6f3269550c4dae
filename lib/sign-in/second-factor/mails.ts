import type { Barrier } from "@/lib/factors/budget";
import type { Config } from "@/lib/platform/config/config";
import { say } from "@/lib/platform/language/phrase";
import type { Notice } from "@/lib/platform/mail/notices";
import { changePasswordAdvice } from "@/lib/platform/mail/phrases";

export function lockedNotice(config: Config, { code, until }: Barrier): Notice {
  return {
    event: "two-factor.locked",
    detail: { reason: code, until: until.toISOString() },
    subject: say("mail.locked.subject"),
    paragraphs: [say("mail.locked.body"), say("mail.locked.until", { time: until })],
    ifNotYou: changePasswordAdvice(config),
  };
}
