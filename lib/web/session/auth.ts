import { claimsInHeader, cookieSpec, openJwt, sealJwt } from "@/lib/accounts/sessions/cookie";
import type { Stage } from "@/lib/accounts/sessions/lifetime";
import { longestSessionSeconds } from "@/lib/accounts/sessions/lifetime";
import { signOutSession } from "@/lib/accounts/sessions/sessions";
import { before, DAY, SECOND } from "@/lib/platform/clock";
import { accepted, type Outcome } from "@/lib/platform/outcome";
import { sharedPlatform } from "@/lib/platform/platform";
import { routes } from "@/lib/platform/routes";
import { findSession } from "@/lib/sign-in/current-session";
import { forget, readClaims, readSessionToken } from "@/lib/web/request/cookies";
import { requestContext } from "@/lib/web/request/request";
import type { RefusalCode } from "@/lib/web/wording";
import NextAuth, { type NextAuthConfig } from "next-auth";
import type { Provider } from "next-auth/providers";
import { credentialsProvider, PROVIDER_IDS, Refused, type Admitted, type Call, type ProviderId } from "./credentials";

/** next-auth has to know how long its cookie lasts before any provider has spoken. */
function authConfig(providers: Provider[], stays: boolean | undefined): NextAuthConfig {
  const { config, authSecret, log } = sharedPlatform();
  // The JWT outlives its session by a day. It opens nothing then, but still says whose form to keep.
  const maxAge = longestSessionSeconds(config, stays) + DAY / SECOND;
  return {
    providers,
    secret: authSecret,
    basePath: "/api/auth",
    trustHost: true,
    session: { strategy: "jwt", maxAge },
    jwt: { encode: ({ token = {} }) => sealJwt(token, maxAge), decode: ({ token }) => openJwt(token) ?? null },
    pages: { signIn: routes.login, error: routes.login, signOut: routes.dashboard },
    cookies: {
      sessionToken: cookieSpec("session-token"),
      csrfToken: cookieSpec("csrf-token"),
      callbackUrl: cookieSpec("callback-url"),
    },
    callbacks: {
      // Only a provider writes to the JWT. What a client posts to the session endpoint also lands here, and is ignored.
      jwt: ({ token, user, trigger }) => (trigger === "signIn" ? { ...(user as Admitted).ticket } : token),
      async session({ session: jwt, token }) {
        const expires = before(new Date(jwt.expires), DAY).toISOString();
        const session = await findSession(await requestContext(), String(token.token));
        return session?.standing === "full" ? { user: session.user, expires } : { expires };
      },
    },
    events: {
      async signOut(message) {
        if ("token" in message && message.token)
          await signOutSession(await requestContext(), String(message.token.token));
      },
    },
    logger: {
      error(error) {
        if (error instanceof Refused) return;
        log.error({ err: (error.cause as { err?: unknown } | undefined)?.err ?? error }, "next-auth reported an error");
      },
    },
  };
}

const nextAuth = NextAuth((request) =>
  authConfig(
    PROVIDER_IDS.map((id) => credentialsProvider(id, {})),
    claimsInHeader(request?.headers.get("cookie") ?? undefined)?.stays,
  ),
);

export const { handlers } = nextAuth;

/** Tries a provider from a server action. On success the new cookie is set. */
export async function signInWith(
  provider: ProviderId,
  fields: Record<string, string>,
  known: Omit<Call, "stage"> = {},
): Promise<Outcome<RefusalCode, { stage?: Stage }>> {
  const call: Call = { ...known };
  const stays = known.stays || (await readClaims())?.stays;
  try {
    await NextAuth(authConfig([credentialsProvider(provider, call)], stays)).signIn(provider, {
      ...fields,
      redirect: false,
      redirectTo: routes.home,
    });
    return accepted({ stage: call.stage });
  } catch (error) {
    if (error instanceof Refused) return error.refusal;
    throw error;
  }
}

/** Ends the session before clearing the cookie: next-auth would clear it even if ending the session failed. */
export async function signOutBrowser(): Promise<void> {
  const token = await readSessionToken();
  if (token) await signOutSession(await requestContext(), token);
  // An outside account that waits to be linked must not be offered to whoever signs in next.
  await forget("identity");
  await nextAuth.signOut({ redirect: false, redirectTo: routes.home });
}
