import { LONGEST_PASSWORD, SHORTEST_PASSWORD } from "@/lib/accounts/passwords/hashes";
import { LONGEST_TOKEN_DAYS, MOST_TOKENS } from "@/lib/apps/personal-tokens";
import { MOST_PASSKEYS } from "@/lib/factors/passkeys/registration";
import { MOST_APPS } from "@/lib/factors/totp/authenticators";
import { SECOND } from "@/lib/platform/clock";
import type { Under } from "@/lib/platform/language/catalogue";
import { duration, listed, say } from "@/lib/platform/language/phrase";
import type { Phrase, Translator } from "@/lib/platform/language/translator";
import type { Refusal } from "@/lib/platform/outcome";
import { routes } from "@/lib/platform/routes";
import { LONGEST_NAME, LONGEST_NOTE } from "@/lib/platform/text/typed";
import { LONGEST_GRACE_DAYS } from "@/lib/policy/mandates/mandates";
import { LARGEST_DOCUMENT_MB } from "@/lib/recovery/reviews/document";
import { MOST_INVITATIONS_AT_ONCE } from "@/lib/teams/invitations/send";
import { LONGEST_TEAM_WAIT_HOURS } from "@/lib/teams/policy";
import { MOST_RANGES } from "@/lib/teams/service-accounts/allowlist";
import { LONGEST_KEY_DAYS, LONGEST_OVERLAP_HOURS } from "@/lib/teams/service-accounts/keys";
import { LONGEST_SLUG } from "@/lib/teams/slugs";
import type { Words } from "./words";

/** The refusals that users and team admins can meet. Each has its words in the catalogue. */
export type UserRefusal = Under<"refusal">;

interface Particulars {
  /** The form field at fault. */
  field?: string;
  /** The value of its `{limit}`. */
  limit?: number;
  link?: { label: Phrase; href: string };
}

const particulars: Partial<Record<UserRefusal, Particulars>> = {
  "email-malformed": { field: "email" },
  "email-not-ascii": { field: "email" },
  "account-exists": { link: { label: say("common.sign-in"), href: routes.login } },
  "password-too-short": { field: "password", limit: SHORTEST_PASSWORD },
  "password-too-long": { field: "password", limit: LONGEST_PASSWORD },
  "password-common": { field: "password" },
  "password-wrong": { field: "password" },
  "own-password-wrong": { field: "password" },
  "email-unchanged": { field: "email" },
  "name-missing": { field: "name" },
  "name-too-long": { field: "name", limit: LONGEST_NAME },
  "code-wrong": { field: "code" },
  "code-expired": { field: "code" },
  "sent-twice": { field: "code" },
  "code-already-used": { field: "code" },
  "clock-off": { field: "code" },
  "not-a-code": { field: "code" },
  "backup-code-in-wrong-form": { field: "code" },
  "not-a-backup-code": { field: "code" },
  "app-code-in-wrong-form": { field: "code" },
  "backup-code-wrong": { field: "code" },
  "backup-code-used": { field: "code" },
  "backup-tries-spent": { link: { label: say("common.sign-in-again"), href: routes.login } },
  "password-unchanged": { field: "password" },
  "mail-column-unclear": { field: "emails" },
  "too-many-apps": { limit: MOST_APPS },
  "not-acknowledged": { field: "acknowledged" },
  "session-ended": { link: { label: say("common.sign-in-again"), href: routes.login } },
  "too-many-passkeys": { limit: MOST_PASSKEYS },
  "admin-needs-passkey": { link: { label: say("common.add-passkey"), href: routes.addPasskey } },
  "password-needed": { link: { label: say("common.choose-password"), href: routes.forgotPassword } },
  "password-first": { link: { label: say("common.choose-new-password"), href: routes.forgotPassword } },
  "statement-unusable": { field: "statement", limit: LONGEST_NOTE },
  "document-missing": { field: "document" },
  "document-too-large": { field: "document", limit: LARGEST_DOCUMENT_MB },
  "document-wrong-type": { field: "document" },
  "reason-unusable": { field: "reason", limit: LONGEST_NOTE },
  "override-code-wrong": { field: "code" },
  "directory-password-expired": { field: "password" },
  "help-code-wrong": { field: "code" },
  "role-unknown": { field: "role" },
  "no-addresses": { field: "emails" },
  "address-unreadable": { field: "emails" },
  "address-not-ascii": { field: "emails" },
  "names-without-address": { field: "emails" },
  "row-with-several": { field: "emails" },
  "slug-unusable": { field: "slug", limit: LONGEST_SLUG },
  "slug-taken": { field: "slug" },
  "too-many-addresses": { field: "emails", limit: MOST_INVITATIONS_AT_ONCE },
  "grace-unusable": { field: "graceDays", limit: LONGEST_GRACE_DAYS },
  "wait-unusable": { field: "recoveryWaitHours", limit: LONGEST_TEAM_WAIT_HOURS },
  "admin-needs-2fa": { link: { label: say("common.set-it-up"), href: routes.setup } },
  "name-taken": { field: "name" },
  "range-unreadable": { field: "allowlist" },
  "too-many-ranges": { field: "allowlist", limit: MOST_RANGES },
  "lifetime-unusable": { field: "lifetimeDays", limit: LONGEST_KEY_DAYS },
  "overlap-unusable": { field: "overlapHours", limit: LONGEST_OVERLAP_HOURS },
  "domain-not-listed": { field: "email" },
  "token-days-unusable": { field: "days", limit: LONGEST_TOKEN_DAYS },
  "too-many-tokens": { limit: MOST_TOKENS },
  "app-takes-no-token": { field: "app" },
  "user-code-wrong": { field: "user_code" },
};

export function userWords(
  t: Translator,
  { code, until, item = "", items, offsetSeconds = 0 }: Refusal<UserRefusal>,
): Words {
  const { field, limit = 0, link } = particulars[code] ?? {};
  const key = code === "clock-off" && offsetSeconds > 0 ? "clock.ahead" : (`refusal.${code}` as const);
  const about = items ? listed(items.map((text) => t("common.quoted", { text }))) : item;
  return {
    text: t(key, { time: until ?? "", item: about, limit, offset: duration(Math.abs(offsetSeconds) * SECOND) }),
    time: until && { shown: t.text(until), exact: until.toISOString() },
    field,
    link: link && { ...link, label: link.label(t) },
  };
}
