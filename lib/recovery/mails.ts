import type { Notice } from "@/lib/mail/notices";
import { linkTerms } from "@/lib/mail/phrases";
import type { Config } from "@/lib/platform/config";
import { formatDuration, formatUtc } from "@/lib/platform/format";
import type { Recovery } from "@/lib/platform/generated/client";
import { routes } from "@/lib/platform/routes";

const cancelReasons = {
  "by-hand": "It was cancelled by request.",
  "factor-proved": "Someone confirmed the account with a second factor, so no recovery is needed.",
  "account-changed": "The account's password, address, second factor or role changed, which ends any recovery.",
};

export type CancelReason = keyof typeof cancelReasons;

export function changePasswordAdvice({ APP_URL }: Config): string {
  return `someone has your password. Sign in and change it now, at ${APP_URL}${routes.changePassword}`;
}

const CANCEL_ADVICE =
  "cancel it with the link below or by signing in with your second factor. Then change your password.";

function aboutWait({ startedAt, origin }: Recovery): Pick<Notice, "began" | "ifNotYou"> {
  return { began: { at: startedAt, origin }, ifNotYou: CANCEL_ADVICE };
}

function whatFollows({ readyAt, contactEmail, via }: Recovery): string {
  if (via === "team")
    return `The wait ends at ${formatUtc(readyAt)}. The code from the team's admin and the password can then replace the account's second factor.`;
  const moves = contactEmail ? ", and that address will become the account's" : "";
  return `The wait ends at ${formatUtc(readyAt)}. A link then goes to ${contactEmail ?? "this address"}. With it and the password, the account's second factor can be replaced${moves}.`;
}

export function requestedNotice(config: Config, url: string, waitMs: number): Notice {
  return {
    event: "recovery.requested",
    subject: `Confirm the recovery of your ${config.APP_NAME} account`,
    paragraphs: [
      "Someone entered your password and asked to recover the account without its second factor.",
      `Confirming starts a wait of ${formatDuration(waitMs)}. ${linkTerms(config)}`,
    ],
    action: { label: "Confirm the request", url },
    ifNotYou: `don't use the link: ${changePasswordAdvice(config)}`,
  };
}

export function startedNotice({ APP_NAME }: Config, recovery: Recovery): Notice {
  return {
    ...aboutWait(recovery),
    event: "recovery.started",
    subject: `Recovery of your ${APP_NAME} account has started`,
    paragraphs:
      recovery.readyAt > recovery.startedAt
        ? [whatFollows(recovery), "The present second factor keeps working until then."]
        : ["Whoever asked for it can now replace the account's second factor, if they also have the password."],
  };
}

export function halfwayNotice({ APP_NAME }: Config, recovery: Recovery): Notice {
  return {
    ...aboutWait(recovery),
    event: "recovery.halfway",
    subject: `Recovery of your ${APP_NAME} account is halfway`,
    paragraphs: [whatFollows(recovery)],
  };
}

export function readyNotice({ APP_NAME }: Config, recovery: Recovery): Notice {
  const { contactEmail, expiresAt, readyAt, via } = recovery;
  const means =
    via === "team" ? "code from the team's admin" : `link ${contactEmail ? `sent to ${contactEmail}` : "below"}`;
  return {
    ...aboutWait(recovery),
    event: "recovery.ready",
    subject: `Recovery of your ${APP_NAME} account can now be finished`,
    paragraphs: [
      `The wait is over. The ${means} works once, together with the password, until ${formatUtc(expiresAt ?? readyAt)}.`,
    ],
  };
}

export function redeemedNotice({ APP_NAME }: Config): Notice {
  return {
    event: "recovery.redeemed",
    subject: `A new second factor is being set up for your ${APP_NAME} account`,
    paragraphs: ["The recovery was continued with the right password, and every browser was signed out."],
    ifNotYou: `act now: ${CANCEL_ADVICE}`,
  };
}

export function completedNotice({ APP_NAME }: Config, via: string, email: string): Notice {
  return {
    event: "recovery.completed",
    detail: { via },
    subject: `Your ${APP_NAME} account was recovered`,
    paragraphs: [
      `It has a new second factor, and signs in as ${email}. The old factors and backup codes no longer work.`,
    ],
    ifNotYou: `someone else now controls the account. Tell whoever runs ${APP_NAME} for you at once: they can disable it.`,
  };
}

export function cancelledNotice({ APP_NAME }: Config, reason: CancelReason): Notice {
  return {
    event: "recovery.cancelled",
    detail: { reason },
    subject: `Recovery of your ${APP_NAME} account was cancelled`,
    paragraphs: [cancelReasons[reason], "If you never asked for a recovery, someone has your password. Change it now."],
    ifNotYou: `and you are locked out, someone else can reach the account. Tell whoever runs ${APP_NAME} for you.`,
  };
}

export function lapsedNotice(config: Config, recovery: Recovery): Notice {
  return {
    ...aboutWait(recovery),
    event: "recovery.lapsed",
    subject: `Recovery of your ${config.APP_NAME} account has lapsed`,
    paragraphs: [
      "It was not finished in time, or the team that approved it is no longer yours. Nothing has changed. To try again, sign in with your password.",
    ],
    ifNotYou: changePasswordAdvice(config),
  };
}
