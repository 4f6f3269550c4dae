import { KNOWN_BROWSER_MS } from "@/lib/accounts/known-browsers";
import { SECOND } from "@/lib/platform/clock";
import { usesHttps } from "@/lib/platform/config";
import { sharedPlatform } from "@/lib/platform/platform";
import { newToken } from "@/lib/platform/tokens";
import { decode } from "next-auth/jwt";
import { cookies } from "next/headers";

interface CookieSpec {
  name: string;
  options: { httpOnly: true; sameSite: "lax"; path: "/"; secure: boolean };
}

/** Under https the `__Host-` prefix keeps a sibling subdomain from planting the cookie. */
export function cookieSpec(name: "session-token" | "browser" | "csrf-token" | "callback-url"): CookieSpec {
  const secure = usesHttps(sharedPlatform().config);
  return {
    name: `${secure ? "__Host-" : ""}sallyport.${name}`,
    options: { httpOnly: true, sameSite: "lax", path: "/", secure },
  };
}

/** The session token inside the JWT. The JWT's stage is never read: the database decides. */
export async function readSessionToken(): Promise<string | undefined> {
  const { name } = cookieSpec("session-token");
  const token = (await cookies()).get(name)?.value;
  const jwt = await decode({ token, salt: name, secret: sharedPlatform().authSecret }).catch(() => null);
  return typeof jwt?.token === "string" ? jwt.token : undefined;
}

export async function readBrowserToken(): Promise<string | null> {
  return (await cookies()).get(cookieSpec("browser").name)?.value || null;
}

/** Gives this browser its long-lived token, or renews it. The token means nothing until a sign-in is completed. */
export async function keepBrowserToken(): Promise<string> {
  const { name, options } = cookieSpec("browser");
  const token = (await readBrowserToken()) ?? newToken();
  (await cookies()).set(name, token, { ...options, maxAge: KNOWN_BROWSER_MS / SECOND });
  return token;
}
