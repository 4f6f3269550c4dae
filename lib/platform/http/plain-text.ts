import { bestLanguage, namesLanguage } from "@/lib/platform/language/negotiate";
import type { Value } from "@/lib/platform/language/translator";
import { translatorFor } from "@/lib/platform/language/translator";
import type { Platform } from "@/lib/platform/platform";
import type { IncomingMessage } from "node:http";

/** For the few refusals that the listener words itself. It has no session at hand, so it goes by the browser's language. */
export function inPlainText({ config }: Platform, { headers }: IncomingMessage, words: Value): string {
  const list = headers["accept-language"];
  // A program gets English, as it does from the API.
  const language = bestLanguage(list) ?? (namesLanguage(list) ? config.DEFAULT_LANGUAGE : "en");
  return translatorFor({ language }, config.APP_NAME).text(words);
}
