import type { Config } from "@/lib/platform/config/config";
import type { Team } from "@/lib/platform/generated/client";
import type { Message } from "@/lib/platform/mail/message";
import type { Notice } from "@/lib/platform/mail/notices";
import { askOperator } from "@/lib/platform/mail/phrases";
import { routes } from "@/lib/platform/routes";

export function disabledNotice(config: Config, disabled: boolean): Notice {
  return {
    event: disabled ? "account.disabled" : "account.enabled",
    subject: `Your ${config.APP_NAME} account was ${disabled ? "disabled" : "enabled again"}`,
    paragraphs: [
      disabled ? "Every browser was signed out, and nobody can sign in to it." : "You can sign in as before.",
    ],
    ifNotYou: askOperator(config),
  };
}

export function operatorNotice(config: Config, operator: boolean): Notice {
  return {
    event: operator ? "operator.added" : "operator.removed",
    subject: `You are ${operator ? "now" : "no longer"} an operator of ${config.APP_NAME}`,
    paragraphs: [
      operator
        ? "The console needs two-factor sign-in. Keep your backup codes safe: an operator cannot recover their account by mail."
        : "Your account is otherwise unchanged.",
    ],
    ifNotYou: askOperator(config),
  };
}

export function sessionsEndedNotice(config: Config): Notice {
  return {
    event: "session.revoked",
    subject: `An operator signed you out of ${config.APP_NAME}`,
    paragraphs: [
      "Every browser was signed out and is no longer trusted. Your password and second factors are unchanged.",
    ],
    ifNotYou: askOperator(config),
  };
}

export function settledNotice(config: Config, claims: string[]): Notice {
  return {
    event: "email.settled",
    detail: { claims: claims.join(" ") },
    subject: `Your ${config.APP_NAME} account stays with this address`,
    paragraphs: [
      "An operator has decided that it is yours, and every browser was signed out. The other side may know the password, so it no longer works. Choose a new one.",
    ],
    action: { label: "Reset your password", url: config.APP_URL + routes.forgotPassword },
    ifNotYou: askOperator(config),
  };
}

export function claimRefusedMail({ APP_NAME }: Config): Message {
  return {
    subject: `The contested ${APP_NAME} account went to another address`,
    paragraphs: [
      "An operator has decided that it does not belong to this address. Its links no longer work, and you will hear no more of it.",
    ],
    closing: [`If that is wrong, contact whoever runs ${APP_NAME} for you.`],
  };
}

export function mandatesLiftedMail({ APP_NAME }: Config, team: Team): Message {
  return {
    subject: `An operator lifted your team's requirements on ${APP_NAME}`,
    paragraphs: [
      `“${team.name}” no longer requires two-factor sign-in or passkeys. Ask whoever runs ${APP_NAME} why, before you require them again.`,
    ],
  };
}
