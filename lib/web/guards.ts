// The guards for pages, actions and routes built inside Sallyport. docs/protect.md is their manual.
import type { Subject } from "@/lib/platform/audit/events";
import { stepToSecondFactor } from "@/lib/sign-in/standing";
import { problem } from "@/lib/web/api/problem";
import { currentSession, requestContext } from "@/lib/web/request/request";
import { requireSecondFactor, requireSession, requireStepUp } from "@/lib/web/session/session-guards";

export { withApiKey, type ApiCaller } from "./api/guard";

export interface SignedIn {
  user: Subject;
}

export interface GuardOptions {
  /** Admits only someone who has given a second factor in this session, even where the site does not require one. */
  require2fa?: boolean;
}

/**
 * Guards a page or a server action: call it first. It returns only for a fully signed-in user, and sends anyone
 * else to the step that they are missing, and from there back here.
 */
export async function requireUser({ require2fa }: GuardOptions = {}): Promise<SignedIn> {
  const { session } = await requireSession();
  if (require2fa) await requireSecondFactor(session);
  return { user: session.user };
}

/**
 * Like `requireUser`, for something sensitive. Unless the password and second factor were proved in the last few
 * minutes, it asks for them and then returns the user to this page.
 */
export async function requireRecentSignIn({ require2fa }: GuardOptions = {}): Promise<SignedIn> {
  const { session } = await requireStepUp();
  if (require2fa) await requireSecondFactor(session);
  return { user: session.user };
}

/**
 * Guards a route handler. Anyone not fully signed in gets a 401 in problem+json rather than a redirect, and a
 * request that changes something must come from this site.
 */
export function withUser<RouteContext>(
  handler: (request: Request, context: RouteContext & SignedIn) => Response | Promise<Response>,
  { require2fa }: GuardOptions = {},
): (request: Request, context: RouteContext) => Promise<Response> {
  return async (request, context) => {
    const { config, log } = await requestContext();
    const origin = request.headers.get("origin");
    if (origin && origin !== config.APP_URL && !["GET", "HEAD"].includes(request.method))
      return problem(403, "cross-site");

    const session = await currentSession().catch((err: unknown) => {
      log.error({ err }, "could not check a session");
      return "unknown" as const;
    });
    if (session === "unknown") return problem(503, "unavailable");
    if (session?.standing !== "full") return problem(401, "not-signed-in");
    if (require2fa && stepToSecondFactor(session)) return problem(403, "second-factor-missing");
    return handler(request, { ...context, user: session.user });
  };
}
