import type { AccessRow } from "@/lib/evidence/app-access";
import type { FirstStep } from "@/lib/evidence/entrants";
import type { FactorName } from "@/lib/evidence/people";
import type { Group, Report } from "@/lib/evidence/report";
import { plural } from "@/lib/platform/text/format";

export const REQUIRES: Record<Group["requires"], string> = {
  passkey: "A passkey",
  "2fa": "A second factor",
  nothing: "Nothing of its own",
};

export const NO_END = "No end set";

const FIRST_STEPS: Record<FirstStep, string> = {
  "confirm-address": "After confirming their address",
  "help-desk-code": "After a code from the help desk",
  enrol: "After setting up a second factor",
  "add-passkey": "After adding a passkey",
  "add-authenticator": "After adding an authenticator app",
  "save-codes": "After saving backup codes",
};

export function whenWords({ firstMust }: AccessRow): string {
  return firstMust ? FIRST_STEPS[firstMust] : "Now";
}

export function factorWords(factors: FactorName[]): string {
  return factors.join(" and ").replace(/^./, (letter) => letter.toUpperCase()) || "None";
}

export function summaryFacts({ policy, totals }: Report): Record<string, string> {
  const count = (number: number): string => number.toLocaleString("en");
  return {
    "The site's rule": `A second factor is ${policy.twoFactor}${policy.twoFactor === "required" ? `, after ${plural(policy.graceDays, "day")} of grace` : ""}`,
    "Active accounts": count(totals.people),
    "With a passkey": count(totals.passkey),
    "With an authenticator app": count(totals.authenticator),
    "With no second factor": count(totals.none),
  };
}
