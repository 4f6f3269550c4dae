import { hash, randomBytes } from "node:crypto";

export function newToken(): string {
  return randomBytes(32).toString("base64url");
}

/** Tokens have 256 random bits, so a fast hash is enough to make a copy of the database useless. */
export function hashToken(token: string): string {
  return hash("sha256", token);
}
