import type { Preferences } from "@/lib/accounts/preferences";
import { cookieSpec } from "@/lib/accounts/sessions/cookie";
import { DAY, HOUR, SECOND } from "@/lib/platform/clock";
import { stampHeaders } from "@/lib/platform/http/stamp-headers";
import { bestLanguage, knownZone, namesLanguage, offered } from "@/lib/platform/language/negotiate";
import { sharedPlatform } from "@/lib/platform/platform";
import { splitQuery } from "@/lib/platform/routes";
import type { CurrentSession } from "@/lib/sign-in/current-session";
import { isAuthenticated } from "@/lib/sign-in/standing";
import { cookies, headers } from "next/headers";
import { cache } from "react";

/** What a request says of its reader. Each is unset unless it is one that we know. */
export interface BrowserLanguage {
  /** From the switch. */
  chosen?: string;
  /** Whether that was chosen on the way in, just now, and so by whoever then signs in. */
  chosenToSignIn: boolean;
  /** From the `ui_locales` of the app that they are on their way to. */
  asked?: string;
  /** From `Accept-Language`. */
  own?: string;
  timeZone?: string;
}

export const browserLanguage = cache(async (): Promise<BrowserLanguage> => {
  const [jar, sent] = [await cookies(), await headers()];
  const cookie = (name: "language" | "app-language" | "zone"): string | undefined =>
    jar.get(cookieSpec(name).name)?.value;
  const locales = splitQuery(sent.get(stampHeaders.path) ?? "").query.get("ui_locales");
  const [chosen, chosenAt] = cookie("language")?.split(".") ?? [];
  return {
    chosen: offered(chosen),
    chosenToSignIn: sharedPlatform().clock().getTime() - Number(chosenAt) < HOUR,
    asked: locales ? bestLanguage(locales) : offered(cookie("app-language")),
    own: bestLanguage(sent.get("accept-language") ?? undefined),
    timeZone: knownZone(cookie("zone")),
  };
});

export async function keepChoice(language: string, signedIn: boolean): Promise<void> {
  const { name, options } = cookieSpec("language");
  const value = signedIn ? language : `${language}.${sharedPlatform().clock().getTime()}`;
  (await cookies()).set(name, value, { ...options, maxAge: (365 * DAY) / SECOND });
}

/** What this browser has to tell the account of someone who is signed in. A script that names no language says nothing of it. */
export async function browserPreferences(): Promise<Partial<Preferences>> {
  const { chosen, chosenToSignIn, own, timeZone } = await browserLanguage();
  const names = namesLanguage((await headers()).get("accept-language"));
  return {
    language: chosenToSignIn ? chosen : undefined,
    browserLanguage: names ? (own ?? null) : undefined,
    timeZone,
  };
}

/** Half-way through a sign-in the switch cannot change the account, so there the browser's choice goes before the account's. */
export function languageOf({ chosen, asked, own }: BrowserLanguage, session?: CurrentSession): string | undefined {
  const stored = offered(session?.language);
  return (session && isAuthenticated(session) ? (stored ?? chosen) : (chosen ?? stored)) ?? asked ?? own;
}
