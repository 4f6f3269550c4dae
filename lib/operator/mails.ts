import type { Notice } from "@/lib/mail/notices";
import { askOperator } from "@/lib/mail/phrases";
import type { Config } from "@/lib/platform/config";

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
