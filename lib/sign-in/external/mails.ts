import { MINUTE } from "@/lib/platform/clock";
import type { Config } from "@/lib/platform/config/config";
import { duration, say, sentences } from "@/lib/platform/language/phrase";
import type { Mail } from "@/lib/platform/mail/message";
import type { Notice } from "@/lib/platform/mail/notices";
import { linkTerms, TELL_SUPPORT } from "@/lib/platform/mail/phrases";
import { routes } from "@/lib/platform/routes";

export function createdThroughNotice(identity: string): Notice {
  return {
    event: "identity.linked",
    detail: { identity },
    subject: say("mail.created-through.subject"),
    paragraphs: [say("mail.created-through.body", { identity })],
    ifNotYou: TELL_SUPPORT,
  };
}

export function proveAddressMail(config: Config, provider: string, url: string): Mail {
  return {
    subject: say("mail.prove-address.subject", { provider }),
    paragraphs: [sentences(say("mail.prove-address.body", { provider }), linkTerms(config))],
    action: { label: say("common.confirm-address"), url },
    closing: [say("mail.prove-address.closing")],
  };
}

export function mailedInNotice({ APP_URL }: Config, identity: string): Notice {
  return {
    event: "identity.mailed-in",
    detail: { identity },
    subject: say("mail.mailed-in.subject"),
    paragraphs: [say("mail.mailed-in.body", { identity })],
    ifNotYou: say("mail.mailed-in.not-you", { url: APP_URL + routes.forgotPassword }),
  };
}

export function stepUpMail({ APP_URL, STEP_UP_MINUTES }: Config, provider: string, url: string): Mail {
  return {
    subject: say("mail.step-up.subject"),
    paragraphs: [say("mail.step-up.body", { provider, duration: duration(STEP_UP_MINUTES * MINUTE) })],
    action: { label: say("mail.step-up.action"), url },
    closing: [say("mail.step-up.closing", { url: APP_URL + routes.forgotPassword })],
  };
}
