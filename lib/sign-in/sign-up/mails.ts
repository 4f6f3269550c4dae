import type { Config } from "@/lib/platform/config/config";
import type { Context } from "@/lib/platform/context";
import { say, sentences } from "@/lib/platform/language/phrase";
import type { Mail } from "@/lib/platform/mail/message";
import { linkTerms, UNASKED } from "@/lib/platform/mail/phrases";
import { routes, withQuery } from "@/lib/platform/routes";

const NONE_MADE = say("mail.unasked.no-account");

export function signUpMail(config: Config, url: string): Mail {
  return {
    subject: say("mail.sign-up.subject"),
    paragraphs: [sentences(say("mail.sign-up.body"), linkTerms(config))],
    action: { label: say("common.choose-password"), url },
    closing: [NONE_MADE],
  };
}

export function alreadySignedUpMail({ config, client }: Context): Mail {
  return {
    subject: say("mail.already-signed-up.subject"),
    paragraphs: [say("mail.already-signed-up.body")],
    action: {
      label: say("common.sign-in"),
      url: config.APP_URL + withQuery(routes.login, { next: client.destination ?? undefined }),
    },
    closing: [UNASKED],
  };
}

export function notInvitedMail(): Mail {
  return {
    subject: say("mail.not-invited.subject"),
    paragraphs: [say("mail.not-invited.body")],
    closing: [NONE_MADE],
  };
}
