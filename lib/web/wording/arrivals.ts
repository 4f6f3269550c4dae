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
