// Kept apart from Next's request helpers, so that the HTTP listener can read a session too.
import { usesHttps } from "@/lib/platform/config";
import { sharedPlatform } from "@/lib/platform/platform";
import { parse } from "cookie";
import { EncryptJWT, jwtDecrypt, type JWTPayload } from "jose";
import { hkdfSync, subtle } from "node:crypto";

interface CookieSpec {
  name: string;
  options: { httpOnly: true; sameSite: "lax"; path: "/"; secure: boolean };
}

/** Under https the `__Host-` prefix keeps a sibling subdomain from planting the cookie. */
export function cookieSpec(name: "session-token" | "browser" | "trust" | "csrf-token" | "callback-url"): CookieSpec {
  const secure = usesHttps(sharedPlatform().config);
  return {
    name: `${secure ? "__Host-" : ""}sallyport.${name}`,
    options: { httpOnly: true, sameSite: "lax", path: "/", secure },
  };
}

const keys = new Map<string, ReturnType<typeof subtle.importKey>>();

/** Derived as next-auth derives its own, so that its `decode` reads our JWT, but once and not at every call. */
function jwtKey(): ReturnType<typeof subtle.importKey> {
  const [{ authSecret }, { name }] = [sharedPlatform(), cookieSpec("session-token")];
  let key = keys.get(name + authSecret);
  if (!key) {
    const raw = hkdfSync("sha256", authSecret, name, `Auth.js Generated Encryption Key (${name})`, 32);
    keys.set(name + authSecret, (key = subtle.importKey("raw", raw, "AES-GCM", false, ["encrypt", "decrypt"])));
  }
  return key;
}

export async function sealJwt(payload: JWTPayload, lifetimeSeconds: number): Promise<string> {
  return new EncryptJWT(payload)
    .setProtectedHeader({ alg: "dir", enc: "A256GCM" })
    .setExpirationTime(`${lifetimeSeconds} s`)
    .encrypt(await jwtKey());
}

/** Throws unless the JWT is whole, ours and in date. */
export async function openJwt(jwt: string): Promise<JWTPayload> {
  const only = { keyManagementAlgorithms: ["dir"], contentEncryptionAlgorithms: ["A256GCM"] };
  return (await jwtDecrypt(jwt, await jwtKey(), only)).payload;
}

/** The session token inside the JWT. The JWT's stage is never read: the database decides. */
export async function sessionTokenIn(jwtCookie: string | undefined): Promise<string | undefined> {
  const jwt = jwtCookie ? await openJwt(jwtCookie).catch(() => null) : null;
  return typeof jwt?.token === "string" ? jwt.token : undefined;
}

export function sessionTokenInHeader(cookieHeader: string | undefined): Promise<string | undefined> {
  return sessionTokenIn(parse(cookieHeader ?? "")[cookieSpec("session-token").name]);
}
