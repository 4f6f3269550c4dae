import type { Config } from "@/lib/platform/config/config";
import type { Context } from "@/lib/platform/context";
import { say, sentences } from "@/lib/platform/language/phrase";
import type { Mail } from "@/lib/platform/mail/message";
import type { Notice } from "@/lib/platform/mail/notices";
import { linkTerms, takeBackAccount, TELL_SUPPORT, UNASKED } from "@/lib/platform/mail/phrases";
import { routes, withQuery } from "@/lib/platform/routes";

export function resetLinkMail(config: Config, url: string): Mail {
  return {
    subject: say("mail.reset-link.subject"),
    paragraphs: [sentences(linkTerms(config), say("mail.reset-link.body"))],
    action: { label: say("common.choose-new-password"), url },
    closing: [UNASKED],
  };
}

export function noAccountMail({ config, client }: Context): Mail {
  return {
    subject: say("mail.no-account.subject"),
    paragraphs: [say("mail.no-account.body")],
    action: {
      label: say("common.create-an-account"),
      url: config.APP_URL + withQuery(routes.signUp, { next: client.destination ?? undefined }),
    },
    closing: [UNASKED],
  };
}

export function passwordChangedNotice(config: Config): Notice {
  return {
    event: "password.changed",
    subject: say("mail.password-changed.subject"),
    paragraphs: [say("mail.others-signed-out")],
    ifNotYou: takeBackAccount(config),
  };
}

export function passwordResetNotice({ APP_URL }: Config): Notice {
  return {
    event: "password.reset",
    subject: say("mail.password-reset.subject"),
    paragraphs: [say("mail.password-reset.body")],
    ifNotYou: say("mail.password-reset.not-you", { url: APP_URL + routes.forgotPassword }),
  };
}

export function confirmAddressMail(config: Config, url: string): Mail {
  return {
    subject: say("mail.confirm-address.subject"),
    paragraphs: [sentences(say("mail.confirm-address.body"), linkTerms(config))],
    action: { label: say("common.confirm-address"), url },
    closing: [UNASKED],
  };
}

export function addressInUseMail(): Mail {
  return {
    subject: say("mail.address-in-use.subject"),
    paragraphs: [say("mail.address-in-use.body")],
    closing: [UNASKED],
  };
}

export function addressRestoredNotice({ APP_URL }: Config, undone: string): Notice {
  return {
    event: "email.restored",
    detail: { from: undone },
    subject: say("mail.address-restored.subject"),
    paragraphs: [say("mail.address-restored.body"), say("mail.address-restored.other", { email: undone })],
    action: { label: say("mail.action.reset-password"), url: APP_URL + routes.forgotPassword },
    ifNotYou: say("mail.address-restored.not-you"),
  };
}

export function legalNameNotice(config: Config): Notice {
  return {
    event: "account.legal-name-set",
    subject: say("mail.legal-name.subject"),
    paragraphs: [say("mail.legal-name.body")],
    ifNotYou: takeBackAccount(config),
  };
}

export function deletedNotice(): Notice {
  return {
    event: "account.deleted",
    subject: say("mail.deleted.subject"),
    paragraphs: [say("mail.deleted.body")],
    ifNotYou: TELL_SUPPORT,
  };
}

export function linkedNotice(config: Config, identity: string): Notice {
  return {
    event: "identity.linked",
    detail: { identity },
    subject: say("mail.linked.subject"),
    paragraphs: [say("mail.linked.body", { identity })],
    ifNotYou: takeBackAccount(config),
  };
}

export function unlinkedNotice(config: Config, identity: string): Notice {
  return {
    event: "identity.unlinked",
    detail: { identity },
    subject: say("mail.unlinked.subject"),
    paragraphs: [say("mail.unlinked.body", { identity })],
    ifNotYou: takeBackAccount(config),
  };
}
