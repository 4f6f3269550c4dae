import { plainHeader } from "./columns";
import type { Fields, Sheet } from "./fields";
import { asFlag, parsedJson } from "./fields";
import { DEEPEST } from "./problems";

// What goes unread must not leave a user without their second factor, or let in someone who was shut out.

const SHUTS_OUT =
  /disabled|banned|blocked|suspended|deactivated|deleted|^(is|account|user)*(in)?(active|enabled|locked(out)?)$/;
const ADMITS = /(?<!in)active$|enabled$/;
const MAY_MATTER = /otp|2fa|mfa|factor|authenticator|secret|seed|hash|salt|pepper|team|role|digits|period|algorithm/;
const NAMES_A_FACTOR = /otp|2fa|mfa|twofactor|authenticator|secret|seed/;
/** Where long runs of hex are usual. */
const NO_KEY = /(id|ids|token|tokennew|tokencurrent|etag|checksum|avatar|stamp)$/;

/** Faults the row for each such cell, and notes the rest as ignored. `harmless` names the source's own that only look so. */
export function judgeUnread(fields: Fields, sheet: Sheet, harmless?: RegExp): void {
  for (const { header, plain, value } of fields.left) {
    if (value === undefined) continue;
    sheet.ignored.add(header);
    if (harmless?.test(plain)) continue;
    const all = new Set(suspicions(plain, value, 0));
    const found = WORST_FIRST.find((kind) => all.has(kind)) ?? (MAY_MATTER.test(plain) ? "matters" : undefined);
    if (found === "deep") fields.fault(`"${header}" is nested more than ${DEEPEST} deep.`);
    else if (found === "shut-out")
      fields.fault(
        `"${header}" seems to shut users out, and is not read. Give that as a column named disabled, with true or false, in its place.`,
      );
    else if (found)
      fields.fault(
        `The column "${header}" is not one that is read, but ${found === "key" ? "holds what looks like a key. Give keys as a column named totp_secret" : "may matter. Rename it"}, or pass --ignore-column "${header}".`,
      );
  }
}

export function holdsKey(name: string, value: unknown): boolean {
  return [...suspicions(plainHeader(name), value, 1)].includes("key");
}

const WORST_FIRST = ["deep", "shut-out", "key", "matters"] as const;

function* suspicions(name: string, value: unknown, depth: number): Generator<(typeof WORST_FIRST)[number]> {
  if (depth > DEEPEST) return yield "deep";
  if (depth === 0 && SHUTS_OUT.test(name)) yield "shut-out";
  const inner = typeof value === "string" && /^[[{]/.test(value) ? (parsedJson(value) ?? value) : value;
  if (typeof inner === "object") {
    for (const [key, member] of Object.entries(inner ?? {}))
      yield* suspicions(Array.isArray(inner) ? name : plainHeader(key), member, depth + 1);
    return;
  }
  const flag = asFlag(inner);
  if (SHUTS_OUT.test(name) && flag === !ADMITS.test(name)) yield "shut-out";
  const word = /^(account|user|login)?(status|state)$/.test(name) ? plainHeader(String(inner)) : "";
  if (SHUTS_OUT.test(word) && !ADMITS.test(word)) yield "shut-out";
  if (typeof inner === "string" && looksLikeKey(name, inner)) yield "key";
  if (flag && NAMES_A_FACTOR.test(name)) yield "matters";
}

function looksLikeKey(name: string, text: string): boolean {
  if (/otpauth(-migration)?:|^[A-Z2-7]{16,}=*$|^([A-Z2-7]{4}[ -]){3,}[A-Z2-7]{1,4}$/.test(text) && /[A-Z]|:/.test(text))
    return true;
  if ((NAMES_A_FACTOR.test(name) || name.endsWith("key")) && /^[\w+/=]{16,}$/.test(text)) return true;
  return (
    !NO_KEY.test(name) &&
    /\d/.test(text) &&
    /^(?=.*[a-f])([0-9a-f]{2}){16,64}$|^([a-z2-7]{16}|[a-z2-7]{26}|[a-z2-7]{32}|[a-z2-7]{52})$/i.test(text) &&
    !/[a-z].*[A-Z]|[A-Z].*[a-z]/.test(text)
  );
}
