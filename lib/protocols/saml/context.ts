import { MICROSOFT_MFA } from "@/lib/apps/saml/presets";
import { type Method, secondFactorOf } from "@/lib/platform/methods";

// The authentication context: what a response says was proved.

const CLASSES = "urn:oasis:names:tc:SAML:2.0:ac:classes";
const BY_PASSWORD = [`${CLASSES}:PasswordProtectedTransport`, `${CLASSES}:Password`];
const REFEDS_MFA = "https://refeds.org/profile/mfa";
const BY_FACTOR = [REFEDS_MFA, MICROSOFT_MFA];
const UNSPECIFIED = `${CLASSES}:unspecified`;

interface Asked {
  classes: string[];
  comparison: string;
}

/** Libraries ask for a password by default, and mean any sign-in. */
function takesAny({ classes, comparison }: Asked): boolean {
  return (
    comparison === "maximum" ||
    (comparison !== "better" && classes.some((name) => [...BY_PASSWORD, UNSPECIFIED].includes(name)))
  );
}

export function asksForFactor(asked: Asked | undefined): boolean {
  if (!asked || takesAny(asked)) return false;
  return asked.classes.some((name) =>
    (asked.comparison === "better" ? [...BY_PASSWORD, UNSPECIFIED] : BY_FACTOR).includes(name),
  );
}

/** The first class that was asked for and is true. Failing that the best that is true, or nothing if that won't do. */
export function contextOf(
  proved: { methods: Method[] },
  asked: Asked | undefined,
  mfa: string = REFEDS_MFA,
): string | undefined {
  const factor = secondFactorOf(proved);
  const truths = [
    ...(factor ? [mfa, ...BY_FACTOR] : []),
    ...(proved.methods.includes("password") ? BY_PASSWORD : []),
    UNSPECIFIED,
  ];
  const exact = asked?.comparison !== "better" && asked?.classes.find((name) => truths.includes(name));
  return exact || (!asked || takesAny(asked) || (factor && asksForFactor(asked)) ? truths[0] : undefined);
}
