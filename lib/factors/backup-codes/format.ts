import { cleanTypedCode } from "@/lib/platform/text/typed-code";
import { randomInt } from "node:crypto";

// Crockford's base32. Sixteen characters hold 80 bits.
const ALPHABET = "0123456789ABCDEFGHJKMNPQRSTVWXYZ";
const LENGTH = 16;
const WELL_FORMED = new RegExp(`^[${ALPHABET}]{${LENGTH}}$`);

export function newBackupCode(): string {
  return Array.from({ length: LENGTH }, () => ALPHABET.charAt(randomInt(ALPHABET.length))).join("");
}

/** The code in the form that is hashed, or undefined if the text cannot be one. */
export function parseBackupCode(typed: string): string | undefined {
  const code = cleanTypedCode(typed).toUpperCase().replace(/O/g, "0").replace(/[IL]/g, "1");
  return WELL_FORMED.test(code) ? code : undefined;
}
