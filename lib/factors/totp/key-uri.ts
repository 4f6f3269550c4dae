import { ScureBase32Plugin } from "otplib";

const base32 = new ScureBase32Plugin();

export function encodeSecret(secret: Uint8Array): string {
  return base32.encode(secret, { padding: false });
}

/** Written out here because otplib leaves colons in the label unescaped, and apps split the label at the colon. */
export function keyUri(secret: Uint8Array, issuer: string, account: string): string {
  const label = `${encodeURIComponent(issuer)}:${encodeURIComponent(account)}`;
  return `otpauth://totp/${label}?secret=${encodeSecret(secret)}&issuer=${encodeURIComponent(issuer)}`;
}
