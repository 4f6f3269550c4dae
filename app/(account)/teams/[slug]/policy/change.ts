import { wholeNumber } from "@/lib/platform/text/typed";
import type { MandateKind } from "@/lib/policy/mandates/mandates";
import type { TeamPolicy } from "@/lib/teams/policy";
import { operations } from "@/lib/web/api/spec";
import type { TypedValues } from "@/lib/web/forms/typed-values";

const BOXES = ["required", "passkeysRequired", "trustedBrowsers", "emailRecovery"] as const;
const NUMBERS = ["graceDays", "passkeyGraceDays", "recoveryWaitHours"] as const;

export function policyChange(changed: Partial<TypedValues>): Partial<TeamPolicy> {
  const change: Partial<TeamPolicy> = {};
  for (const name of BOXES) if (changed[name] !== undefined) change[name] = changed[name] !== "";
  for (const name of NUMBERS) if (changed[name] !== undefined) change[name] = wholeNumber(changed[name]);
  return change;
}

/** A change on its way through the preview has the shape that the API takes. */
export function previewedChange(json: string | undefined): Partial<TeamPolicy> | undefined {
  try {
    return operations.updatePolicy.input.parse(JSON.parse(json ?? ""));
  } catch {
    return undefined;
  }
}

/** The mandates that a change brings in, or gives another grace. */
export function mandatesSetBy(
  present: TeamPolicy,
  change: Partial<TeamPolicy>,
): { kind: MandateKind; graceDays: number }[] {
  const next = { ...present, ...change };
  return [
    next.required &&
      ("required" in change || "graceDays" in change) && { kind: "2fa" as const, graceDays: next.graceDays },
    next.passkeysRequired &&
      ("passkeysRequired" in change || "passkeyGraceDays" in change) && {
        kind: "passkey" as const,
        graceDays: next.passkeyGraceDays,
      },
  ].filter((mandate) => mandate !== false);
}
