// A JWE (RFC 7516) with "dir" and A256GCM, as next-auth's own `decode` reads it. It is written out because libraries
// use Web Crypto, whose trip through the thread pool costs several times the cipher, and waits behind password hashes.
import { SECOND } from "@/lib/platform/clock";
import { createCipheriv, createDecipheriv, randomBytes } from "node:crypto";

const HEADER = Buffer.from(JSON.stringify({ alg: "dir", enc: "A256GCM" })).toString("base64url");
const TAG = { authTagLength: 16 };

export type Payload = Record<string, unknown>;

export function encryptJwt(key: Uint8Array, payload: Payload, lifetimeSeconds: number): string {
  const iv = randomBytes(12);
  const cipher = createCipheriv("aes-256-gcm", key, iv, TAG).setAAD(Buffer.from(HEADER));
  const claims = JSON.stringify({ ...payload, exp: Math.floor(Date.now() / SECOND) + lifetimeSeconds });
  const body = Buffer.concat([cipher.update(claims), cipher.final()]);
  return [HEADER, "", ...[iv, body, cipher.getAuthTag()].map((part) => part.toString("base64url"))].join(".");
}

/** Nothing unless it is whole, made with this key, and in date. */
export function decryptJwt(key: Uint8Array, jwt: string): Payload | undefined {
  const [header, wrappedKey, ...rest] = jwt.split(".");
  const [iv, body, tag] = rest.map((part) => Buffer.from(part, "base64url"));
  if (header !== HEADER || wrappedKey !== "" || rest.length !== 3 || iv?.length !== 12 || !body || !tag)
    return undefined;
  try {
    const decipher = createDecipheriv("aes-256-gcm", key, iv, TAG).setAAD(Buffer.from(HEADER)).setAuthTag(tag);
    const payload: Payload = JSON.parse(Buffer.concat([decipher.update(body), decipher.final()]).toString());
    return Number(payload.exp) > Date.now() / SECOND ? payload : undefined;
  } catch {
    return undefined;
  }
}
