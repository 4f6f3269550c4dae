import { domainToASCII, domainToUnicode } from "node:url";
import { z } from "zod";
import { type Outcome, accepted, refused } from "../outcome";

// An address is stored, compared and given to programs with its domain in ASCII, and shown to people in Unicode.

const address = z.email({ pattern: z.regexes.html5Email }).max(254);
const NOT_ASCII = /[^\0-\x7f]/;
/** Spaces, and the invisible marks that come along when an address is copied from a page or a contact card. */
const PADDING = /^[\s\p{Cf}]+|[\s\p{Cf}]+$/gu;

/** The stored spelling of an address, of a domain, or of a part of either that someone searches for. */
export function normalizeEmail(typed: string): string {
  const text = typed.normalize("NFKC").replace(PADDING, "");
  const domainAt = text.lastIndexOf("@") + 1;
  return text.slice(0, domainAt).toLowerCase() + asciiDomain(text.slice(domainAt));
}

/** `domainToASCII` reads the host of a URL, so it would also cut at a slash, decode percent signs and rewrite numbers. */
function asciiDomain(domain: string): string {
  const international = NOT_ASCII.test(domain) && !/[/\\?#%:\s]/.test(domain);
  return (international && domainToASCII(domain)) || domain.toLowerCase();
}

export type EmailRefusal = "email-malformed" | "email-not-ascii";

export function parseEmail(typed: string): Outcome<EmailRefusal, { email: string }> {
  const email = normalizeEmail(typed);
  if (address.safeParse(email).success) return accepted({ email });
  // Mail to such an address needs SMTPUTF8 on every server along its way, and a security notice must not depend on that.
  const name = /^([^@\s]+)@[^@\s]+$/.exec(email)?.[1] ?? "";
  return refused(NOT_ASCII.test(name) ? "email-not-ascii" : "email-malformed");
}

/** In a list that people typed, such an address is a slip far more often than a host on the local network. */
export function isDotless(email: string): boolean {
  return !/@(.*\.|localhost$)/.test(email);
}

/** An address or a domain, or any text with some in it, as people read it. */
export function readable(text: string): string {
  return text.replace(/(?<=^|[\s@.])xn--[a-z0-9-]+/g, (label) => {
    const unicode = domainToUnicode(label);
    return unicode && !passesForLatin(unicode) ? unicode : label;
  });
}

/** For a browser that may be shared. */
export function hinted(email: string): string {
  return email.replace(/(?<=^.).*(?=@)/, "•••");
}

/** Operators and admins judge people by their addresses, so a look-alike of another domain stays in its ASCII form. */
function passesForLatin(label: string): boolean {
  const mixed = /\p{Script=Latin}/u.test(label) && /[\p{Script=Cyrillic}\p{Script=Greek}]/u.test(label);
  return mixed || /^[асԁеһіјӏорԛѕԝхуαικνορτυ\d-]+$/.test(label);
}
