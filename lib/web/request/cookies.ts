import { KNOWN_BROWSER_MS } from "@/lib/accounts/known-browsers";
import { type Claims, claimsIn, cookieSpec } from "@/lib/accounts/sessions/cookie";
import { DAY, SECOND } from "@/lib/platform/clock";
import { newToken } from "@/lib/platform/keys/tokens";
import { TRUST_DAYS } from "@/lib/policy/trusted-browsers";
import { cookies } from "next/headers";

/** A request asks for them half a dozen times. Its cookies are the key, so nothing outlasts it. */
const opened = new WeakMap<object, { sealed?: string; claims?: Claims }>();

export async function readClaims(): Promise<Claims | undefined> {
  const jar = await cookies();
  const [sealed, last] = [jar.get(cookieSpec("session-token").name)?.value, opened.get(jar)];
  if (last?.sealed !== sealed) opened.set(jar, { sealed, claims: claimsIn(sealed) });
  return opened.get(jar)?.claims;
}

export async function readSessionToken(): Promise<string | undefined> {
  return (await readClaims())?.token;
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

/** One token for each account that trusts this browser, newest first. */
export async function readTrustTokens(): Promise<string[]> {
  return (await cookies()).get(cookieSpec("trust").name)?.value.split(".").slice(0, 10) ?? [];
}

export async function keepTrustToken(token: string): Promise<void> {
  const { name, options } = cookieSpec("trust");
  (await cookies()).set(name, [token, ...(await readTrustTokens())].join("."), {
    ...options,
    maxAge: (TRUST_DAYS * DAY) / SECOND,
  });
}

/** Where this browser was going when it last came to the sign-in page, until it has signed in. */
export async function readDestination(): Promise<string | undefined> {
  return (await cookies()).get(cookieSpec("destination").name)?.value;
}

export async function forget(...which: Parameters<typeof cookieSpec>): Promise<void> {
  const { name, options } = cookieSpec(...which);
  (await cookies()).set(name, "", { ...options, maxAge: 0 });
}
