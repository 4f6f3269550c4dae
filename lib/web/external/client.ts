import { cookieSpec } from "@/lib/accounts/sessions/cookie";
import type { ExternalProvider } from "@/lib/platform/config/external-providers";
import type { Context } from "@/lib/platform/context";
import { routes } from "@/lib/platform/routes";
import NextAuth, { type Account, type NextAuthConfig, type NextAuthResult } from "next-auth";
import type { NextRequest } from "next/server";
import { claimsFrom, providerFor, type Claims } from "./client-options";

export const CHECK_COOKIES = { pkceCodeVerifier: "pkce", state: "state", nonce: "nonce" } as const;

/** Entra's code for an app of one tenant that is asked for at /common. */
const SINGLE_TENANT = "AADSTS50194";

type Trouble = "provider-down" | "provider-expired" | "provider-failed";

/** next-auth as the client of one provider. It makes no session: what the provider says ends in `claims`, and anything else in `trouble`. */
export interface ProviderClient extends Pick<NextAuthResult, "signIn"> {
  /** Takes the request with which the browser comes back. */
  finish(request: NextRequest): Promise<unknown>;
  result: { claims?: Claims; trouble?: Trouble };
}

export function clientOf({ config, authSecret, log }: Context, id: ExternalProvider, slot?: string): ProviderClient {
  const result: ProviderClient["result"] = {};
  const onDown = (): void => void (result.trouble = "provider-down");
  let refusal: string | undefined;
  const settings: NextAuthConfig = {
    providers: [providerFor(config, id, onDown, (reason) => (refusal = reason))],
    secret: authSecret,
    basePath: "/api/auth",
    trustHost: true,
    cookies: {
      csrfToken: cookieSpec("csrf-token"),
      callbackUrl: cookieSpec("callback-url"),
      ...Object.fromEntries(Object.entries(CHECK_COOKIES).map(([check, name]) => [check, cookieSpec(name, slot)])),
    },
    callbacks: {
      async signIn({ account, profile }) {
        if (account && profile) result.claims = await claimsFrom(config, id, account as Account, profile, onDown);
        return routes.home;
      },
    },
    logger: {
      error(error) {
        const {
          err = error,
          error: said,
          error_description,
        } = (error.cause ?? {}) as { err?: Error & { error?: string }; error?: string; error_description?: string };
        result.trouble ??=
          (error as { type?: string }).type === "InvalidCheck" || /"state"/.test(err.message)
            ? "provider-expired"
            : "provider-failed";
        // Not the error itself, which may hold the provider's tokens.
        const cause = [
          refusal,
          err.message,
          (err.cause as Error | undefined)?.message,
          "error" in err && err.error,
          said,
          error_description,
        ];
        log.warn(
          {
            provider: id,
            cause: cause
              .filter((part) => typeof part === "string")
              .join(": ")
              .slice(0, 500),
            mend: cause.join().includes(SINGLE_TENANT)
              ? "The app is registered for one tenant. Set AUTH_MICROSOFT_TENANT to that tenant's id."
              : undefined,
          },
          "a sign-in through an outside provider failed",
        );
      },
    },
  };
  const { signIn, handlers } = NextAuth(settings);
  function finish(request: NextRequest): Promise<unknown> {
    // next-auth drops the reason that the browser brings back.
    const said = request.nextUrl.searchParams;
    if (said.has("error")) refusal = `${said.get("error")}: ${said.get("error_description") ?? ""}`;
    return handlers.GET(request);
  }
  return { signIn, finish, result };
}
