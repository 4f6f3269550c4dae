import { SECOND } from "@/lib/platform/clock";
import { randomBytes, timingSafeEqual } from "node:crypto";
import { createGuardrails, generateSync, type HashAlgorithm } from "otplib";

export interface TotpParameters {
  algorithm: HashAlgorithm;
  digits: number;
  periodSeconds: number;
}

export interface TotpKey extends TotpParameters {
  secret: Uint8Array;
}

/** For every new key: several popular apps ignore any other parameters. */
export const STANDARD: TotpParameters = { algorithm: "sha1", digits: 6, periodSeconds: 30 };

// Keys made here have 20 bytes, but 10 is common in other systems.
const guardrails = createGuardrails({ MIN_SECRET_BYTES: 10 });

export function newSecret(): Uint8Array {
  return randomBytes(20);
}

export function stepAt(time: Date, { periodSeconds }: TotpParameters): number {
  return Math.floor(time.getTime() / SECOND / periodSeconds);
}

export function codeAt({ secret, algorithm, digits }: TotpKey, step: number): string {
  return generateSync({ strategy: "hotp", counter: step, secret, algorithm, digits, guardrails });
}

/** Those of `steps` at which the key gives this code. It tries them all, so its time tells nothing. */
export function stepsGiving(key: TotpKey, code: string, steps: number[]): number[] {
  if (code.length !== key.digits) return [];
  return steps.filter((step) => step >= 0 && timingSafeEqual(Buffer.from(codeAt(key, step)), Buffer.from(code)));
}
