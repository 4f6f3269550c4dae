// Kept apart from Next's request helpers, so that the HTTP listener can read a session too.
import { usesHttps } from "@/lib/platform/config";
import { sharedPlatform } from "@/lib/platform/platform";
import { parse } from "cookie";
import { decode } from "next-auth/jwt";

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

/** The session token inside the JWT. The JWT's stage is never read: the database decides. */
export async function sessionTokenIn(jwtCookie: string | undefined): Promise<string | undefined> {
  const { name } = cookieSpec("session-token");
  const jwt = await decode({ token: jwtCookie, salt: name, secret: sharedPlatform().authSecret }).catch(() => null);
  return typeof jwt?.token === "string" ? jwt.token : undefined;
}

export function sessionTokenInHeader(cookieHeader: string | undefined): Promise<string | undefined> {
  return sessionTokenIn(parse(cookieHeader ?? "")[cookieSpec("session-token").name]);
}
