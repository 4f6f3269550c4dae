import { SECOND } from "@/lib/platform/clock";
import { refused, type Refusal } from "@/lib/platform/outcome";
import { stepAt, stepsGiving, type TotpKey } from "./codes";

/** A code that fitted the key but not the time. Kept so that the next one can confirm the offset. */
export interface Drift {
  driftStep: bigint | null;
  driftSeconds: number | null;
}

export const NO_DRIFT: Drift = { driftStep: null, driftSeconds: null };

export type Misfit = "code-wrong" | "code-expired" | "clock-off";

const WINDOW_STEPS = 1;
const EXPIRED_STEPS = 10;
const DRIFT_SECONDS = 15 * 60;
const LARGEST_ZONE_ERROR_HOURS = 14;

/** The step within the window that the code belongs to. The latest, should it fit two, so that it cannot be used twice. */
export function stepInWindow(key: TotpKey, code: string, now: Date): number | undefined {
  return stepsGiving(key, code, around(stepAt(now, key), WINDOW_STEPS)).at(-1);
}

/**
 * Says why a code outside the window failed. The clock is blamed only when a second, later code shows the same
 * offset: naming one future code would tell a guesser what is about to work.
 */
export function diagnose(
  key: TotpKey,
  code: string,
  now: Date,
  earlier: Drift,
): { refusal: Refusal<Misfit>; drift?: Drift } {
  const current = stepAt(now, key);
  const [step] = stepsGiving(key, code, plausibleSteps(key, current));
  if (step === undefined) return { refusal: refused("code-wrong") };

  const offsetSeconds = Math.round((step + 0.5) * key.periodSeconds - now.getTime() / SECOND);
  const drift = { driftStep: BigInt(step), driftSeconds: offsetSeconds };
  const confirmsEarlier =
    earlier.driftStep !== null &&
    earlier.driftSeconds !== null &&
    step > earlier.driftStep &&
    Math.abs(offsetSeconds - earlier.driftSeconds) <= key.periodSeconds;

  if (confirmsEarlier) return { refusal: refused("clock-off", { offsetSeconds }), drift };
  const expired = step < current && step >= current - WINDOW_STEPS - EXPIRED_STEPS;
  return { refusal: refused(expired ? "code-expired" : "code-wrong"), drift };
}

/** A clock is off by minutes, or by whole or half hours when it was set by hand in the wrong time zone. */
function plausibleSteps({ periodSeconds }: TotpKey, current: number): number[] {
  const near = around(current, Math.max(DRIFT_SECONDS / periodSeconds, WINDOW_STEPS + EXPIRED_STEPS));
  const zoneErrors = [-0.5, 0.5, ...around(0, LARGEST_ZONE_ERROR_HOURS).filter(Boolean)];
  return [...near, ...zoneErrors.flatMap((hours) => around(current + Math.round((hours * 3600) / periodSeconds), 2))];
}

function around(centre: number, reach: number): number[] {
  const whole = Math.ceil(reach);
  return Array.from({ length: 2 * whole + 1 }, (_, index) => centre - whole + index);
}
