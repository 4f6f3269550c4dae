// Kept apart from Next's request helpers, so that the HTTP listener can read a session too.
import { usesHttps } from "@/lib/platform/config/config";
import { sharedPlatform } from "@/lib/platform/platform";
import { parse } from "cookie";
import { hkdfSync } from "node:crypto";
import { z } from "zod";
import type { Payload } from "./jwt";
import { decryptJwt, encryptJwt } from "./jwt";
import type { Ticket } from "./sessions";

interface CookieSpec {
  name: string;
  options: { httpOnly: true; sameSite: "lax"; path: "/"; secure: boolean };
}

/** Under https the `__Host-` prefix keeps a sibling subdomain from planting the cookie. A `slot` tells several of one kind apart. */
export function cookieSpec(
  name:
    | "session-token"
    | "browser"
    | "trust"
    | "notice"
    | "destination"
    | "csrf-token"
    | "callback-url"
    | "pkce"
    | "state"
    | "nonce"
    | "authorization"
    | "identity"
    | "language"
    | "app-language"
    | "zone",
  slot?: string,
): CookieSpec {
  const secure = usesHttps(sharedPlatform().config);
  return {
    name: `${secure ? "__Host-" : ""}sallyport.${name}${slot === undefined ? "" : `.${slot}`}`,
    options: { httpOnly: true, sameSite: "lax", path: "/", secure },
  };
}

const keys = new Map<string, Uint8Array>();

/** Derived as next-auth derives its own, so that its `decode` reads our JWT, but once and not at every call. */
function jwtKey(): Uint8Array {
  const [{ authSecret }, { name }] = [sharedPlatform(), cookieSpec("session-token")];
  let key = keys.get(name + authSecret);
  if (!key) {
    key = new Uint8Array(hkdfSync("sha256", authSecret, name, `Auth.js Generated Encryption Key (${name})`, 32));
    keys.set(name + authSecret, key);
  }
  return key;
}

export function sealJwt(payload: Payload, lifetimeSeconds: number): string {
  return encryptJwt(jwtKey(), payload, lifetimeSeconds);
}

export function openJwt(jwt: string | undefined): Payload | undefined {
  return jwt ? decryptJwt(jwtKey(), jwt) : undefined;
}

/** What a JWT says of its session. Only the token opens anything; the rest explains a session that is over. */
export type Claims = Pick<Ticket, "token"> & Partial<Ticket>;

const claims = z.object({
  token: z.string(),
  stage: z.enum(["pending-2fa", "full"]).optional(),
  userId: z.string().optional(),
  stays: z.boolean().optional(),
});

export function claimsIn(jwtCookie: string | undefined): Claims | undefined {
  const payload = openJwt(jwtCookie);
  return payload && claims.safeParse(payload).data;
}

/** A value for the browser to carry and give back. It is sealed under its kind, so that none can pass for another. */
export function sealAs(kind: Carried, value: unknown, lifetimeSeconds: number): string {
  return sealJwt({ [kind]: value }, lifetimeSeconds);
}

export function openAs<Value>(kind: Carried, shape: z.ZodType<Value>, sealed: string | undefined): Value | undefined {
  return shape.safeParse(openJwt(sealed)?.[kind]).data;
}

type Carried = "authorization" | "identity" | "address";

export function claimsInHeader(cookieHeader: string | undefined): Claims | undefined {
  return claimsIn(parse(cookieHeader ?? "")[cookieSpec("session-token").name]);
}
