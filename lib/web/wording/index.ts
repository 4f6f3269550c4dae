// Each refusal is put into words here and nowhere else. A code with no wording is a type error where it is shown.
import { isKey } from "@/lib/platform/language/catalogue";
import type { Translator } from "@/lib/platform/language/translator";
import { english } from "@/lib/platform/language/translator";
import type { Refusal } from "@/lib/platform/outcome";
import { readable } from "@/lib/platform/text/email";
import { formatUtc } from "@/lib/platform/text/format";
import { apiWording } from "./api";
import { consoleWording } from "./console";
import type { UserRefusal } from "./refusals";
import { userWords } from "./refusals";
import { ssoWording } from "./sso";
import { webhookWording } from "./webhooks";
import type { Wording, Words } from "./words";

export type { Words };

const inEnglish = { ...consoleWording, ...ssoWording, ...apiWording, ...webhookWording };

export type RefusalCode = UserRefusal | keyof typeof inEnglish;

export function wordsFor(t: Translator, refusal: Refusal<RefusalCode>): Words {
  const words = isUserRefusal(refusal) ? userWords(t, refusal) : englishWords(refusal);
  return {
    ...words,
    text: readable(words.text),
    count: refusal.attempts && t("challenge.attempts-left", refusal.attempts),
  };
}

function isUserRefusal(refusal: Refusal): refusal is Refusal<UserRefusal> {
  return isKey(`refusal.${refusal.code}`);
}

function englishWords(refusal: Refusal): Words {
  const entry = (inEnglish as Wording)[refusal.code] ?? refusal.code;
  const said = typeof entry === "function" ? entry(refusal) : entry;
  return typeof said === "string" ? { text: said } : said;
}

/** For the API, the command and the console. */
export function plainWords(refusal: Refusal<RefusalCode>): string {
  const { text, time } = wordsFor(english, refusal);
  return time ? text.replace(time.shown, formatUtc(new Date(time.exact))) : text;
}
