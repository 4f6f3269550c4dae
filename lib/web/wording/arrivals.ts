// What a page says about the redirect that led to it. The address carries only a key, never the words.
import { routes, withQuery } from "@/lib/platform/routes";
import { worthCarrying } from "../destination";

export interface Arrival {
  tone: "success" | "info";
  text: string;
}

const arrivals = {
  "signed-out": { tone: "success", text: "You are signed out." },
  "session-ended": { tone: "info", text: "Your session has ended. Sign in again to continue." },
  "timed-out": { tone: "info", text: "Your sign-in timed out before a code was entered. Enter your password again." },
  "account-created": { tone: "success", text: "Your account is ready. Sign in to continue." },
  "password-reset": {
    tone: "success",
    text: "Your password is changed, and every browser is signed out. Sign in with it.",
  },
  "password-changed": { tone: "success", text: "Your password is changed. Other browsers were signed out." },
  "email-changed": { tone: "success", text: "Your address is changed. Use the new one to sign in." },
  "email-restored": {
    tone: "success",
    text: "Your address is restored, and every browser is signed out. Whoever changed it knew your password, so reset that now.",
  },
  "name-saved": { tone: "success", text: "Your legal name is saved." },
  "account-deleted": { tone: "success", text: "Your account is deleted." },
  "sessions-ended": { tone: "success", text: "Signed out there." },
  replaced: {
    tone: "success",
    text: "Your authenticator is replaced, and other browsers were signed out. Remove the old entry from your app.",
  },
  "factor-added": { tone: "success", text: "It is added, and other browsers were signed out." },
  "factor-removed": { tone: "success", text: "It is removed, and other browsers were signed out." },
  "passkey-enrolled": { tone: "success", text: "Two-factor sign-in is on. Sign in again to try your passkey." },
  "turned-off": { tone: "success", text: "Two-factor sign-in is off. Other browsers were signed out." },
  "codes-saved": { tone: "success", text: "Your new backup codes are in force. Throw away the old ones." },
  "recovery-cancelled": {
    tone: "success",
    text: "The recovery is cancelled. If you didn't ask for it, someone has your password: change it now.",
  },
  "recovery-started": {
    tone: "success",
    text: "The wait has started, and a mail says when it ends. Enter your password to see where it stands.",
  },
  "review-confirmed": {
    tone: "success",
    text: "Your contact address is confirmed. An operator will look at your request, and you will get a mail with the decision.",
  },
  "operator-needs-2fa": { tone: "info", text: "The operator console needs two-factor sign-in." },
  "team-left": { tone: "success", text: "You have left the team." },
  "team-deleted": { tone: "success", text: "The team is deleted." },
  "member-removed": { tone: "success", text: "The member is removed, and was told." },
  "key-revoked": { tone: "success", text: "The key no longer works." },
  "override-asked": {
    tone: "success",
    text: "The team's admins have been mailed. Contact one, so that they can check who you are and give you a code.",
  },
  "override-declined": { tone: "success", text: "The request is declined, and the member was told." },
  "app-needs-2fa": {
    tone: "info",
    text: "The app that you are signing in to requires two-factor sign-in. You'll go on to it afterwards.",
  },
  "key-rotated": { tone: "success", text: "ID tokens are now signed with the next key." },
  saved: { tone: "success", text: "Saved." },
  "reset-started": {
    tone: "success",
    text: "The reset has started. The user was told, and can cancel it during the wait.",
  },
  "review-approved": { tone: "success", text: "Approved. The wait has started, and the document is deleted." },
  "review-declined": { tone: "success", text: "Declined. The applicant was told why, and the document is deleted." },
  "mail-retried": {
    tone: "success",
    text: "The mail is being tried again. If it stays on this list, it failed again.",
  },
  "new-key": { tone: "info", text: "This is a new key. If you scanned the last one, remove that entry from your app." },
  enrolled: {
    tone: "success",
    text: "Two-factor sign-in is on. Sign in again to try it. It takes your app's next code, since the one you just entered is used up.",
  },
} satisfies Record<string, Arrival>;

export type ArrivalKey = keyof typeof arrivals;

export function arrivalFor(key: string | null): Arrival | undefined {
  return key && Object.hasOwn(arrivals, key) ? arrivals[key as ArrivalKey] : undefined;
}

export function loginPath(notice: ArrivalKey | undefined, next?: string): string {
  return withQuery(routes.login, { notice, next: worthCarrying(next) });
}

export function arriving(path: string, notice: ArrivalKey): string {
  return withQuery(path, { notice });
}
