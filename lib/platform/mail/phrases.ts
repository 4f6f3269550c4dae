import { MINUTE } from "../clock";
import type { Config } from "../config/config";
import { routes } from "../routes";
import { formatDuration } from "../text/format";

export function linkTerms({ LINK_MINUTES }: Config): string {
  return `The link works once, for ${formatDuration(LINK_MINUTES * MINUTE)}.`;
}

/** The advice for a change that took the password, and the second factor if there was one. */
export function takeBackAccount({ APP_NAME, APP_URL }: Config): string {
  return `someone else is in your account. Tell whoever runs ${APP_NAME} for you, and sign them out by resetting your password at ${APP_URL}${routes.forgotPassword}`;
}

export function askOperator({ APP_NAME }: Config): string {
  return `and you didn't expect it, ask whoever runs ${APP_NAME} for you.`;
}
