import { bestLanguage, namesLanguage } from "@/lib/platform/language/negotiate";
import type { Value } from "@/lib/platform/language/translator";
import { translatorFor } from "@/lib/platform/language/translator";
import type { Platform } from "@/lib/platform/platform";
import type { IncomingMessage } from "node:http";

/** For the few answers that the listener words itself. It has no session at hand, so it goes by the browser's language. */
export function languageAsked({ config }: Pick<Platform, "config">, { headers }: IncomingMessage): string {
  const list = headers["accept-language"];
  // A program gets English, as it does from the API.
  return bestLanguage(list) ?? (namesLanguage(list) ? config.DEFAULT_LANGUAGE : "en");
}

export function inPlainText(platform: Pick<Platform, "config">, request: IncomingMessage, words: Value): string {
  return translatorFor({ language: languageAsked(platform, request) }, platform.config.APP_NAME).text(words);
}
