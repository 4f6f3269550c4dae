import type { TotpKey } from "@/lib/factors/totp/codes";
import type { HashAlgorithm } from "otplib";

/** A key as one short text, which takes a fifth of the memory, and compares with ===. */
export type PackedKey = `${HashAlgorithm} ${number} ${number} ${string}`;

export function packKey({ algorithm, digits, periodSeconds, secret }: TotpKey): PackedKey {
  return `${algorithm} ${digits} ${periodSeconds} ${Buffer.from(secret).toString("base64")}`;
}

export function unpackKey(key: PackedKey): TotpKey {
  const [algorithm, digits, period, secret = ""] = key.split(" ");
  return {
    algorithm: algorithm as HashAlgorithm,
    digits: Number(digits),
    periodSeconds: Number(period),
    secret: Buffer.from(secret, "base64"),
  };
}
