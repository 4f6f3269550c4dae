// The guards for pages, actions and routes built inside Sallyport. docs/protect.md is their manual.
import type { Decision } from "@/lib/apps/access";
import { decideAccess, isMissingStep } from "@/lib/apps/access";
import type { Method } from "@/lib/platform/methods";
import type { CurrentSession } from "@/lib/sign-in/current-session";
import type { OwnTeam, Role } from "@/lib/teams/roles";
import { atLeast } from "@/lib/teams/roles";
import { problem } from "@/lib/web/api/problem";
import { wayBack } from "@/lib/web/forms/drafts";
import { currentSession, requestContext } from "@/lib/web/request/request";
import type { Guarded } from "@/lib/web/session/session-guards";
import { pathToStep, requireSession, requireStepUp } from "@/lib/web/session/session-guards";
import { notFound, redirect } from "next/navigation";

export { withApiKey, type ApiCaller } from "./api/guard";

/** A team that the user is in now, with their role there. */
export interface Team {
  /** It never changes, as the short name can. */
  id: string;
  slug: string;
  name: string;
  role: Role;
  /** Whether an operator or a source has made or verified it. Anyone can make one that is not. */
  verified: boolean;
}

export interface User {
  id: string;
  email: string;
  /** The username, if they have given none. */
  name: string;
  username: string;
  /** The one that pages are shown to them in, such as "de". */
  language: string;
  teams: Team[];
  /** What they proved in this session, such as "password" and "totp", and when they last did. */
  methods: Method[];
  provedAt: Date;
}

export interface SignedIn {
  user: User;
}

export interface SignedInMember extends SignedIn {
  team: Team;
}

export interface GuardOptions {
  /** Admits only someone who has given a second factor in this session, even where the site does not require one. */
  require2fa?: boolean;
  /** The same, where that factor must be a passkey. */
  requirePasskey?: boolean;
}

export interface MemberOptions extends GuardOptions {
  /** The least role that is admitted: an owner counts as an admin, and an admin as a member. */
  role?: Role;
}

/**
 * Guards a page or a server action: call it first. It returns only for a fully signed-in user, and sends anyone
 * else to the step that they are missing, and from there back here.
 */
export async function requireUser(options: GuardOptions = {}): Promise<SignedIn> {
  return admitToPage(await requireSession(), options);
}

/**
 * Like `requireUser`, for something sensitive. Unless the password and second factor were proved in the last few
 * minutes, it asks for them and then returns the user to this page.
 */
export async function requireRecentSignIn(options: GuardOptions = {}): Promise<SignedIn> {
  return admitToPage(await requireStepUp(), options);
}

/** Like `requireUser`, for a member of the team with this short name. To anyone else, or to too low a role, the page does not exist. */
export async function requireMember(slug: string, options: MemberOptions = {}): Promise<SignedInMember> {
  const guarded = await requireSession();
  const team = teamNamed(guarded.session, slug);
  const signedIn = await admitToPage(guarded, options, admitting(team, options));
  return team ? { ...signedIn, team: shown(team) } : notFound();
}

type Handler<RouteContext> = (request: Request, context: RouteContext) => Response | Promise<Response>;
type Route<RouteContext> = (request: Request, context: RouteContext) => Promise<Response>;

/**
 * Guards a route handler. Anyone not fully signed in gets a 401 in problem+json rather than a redirect, and a
 * request that changes something must come from this site.
 */
export function withUser<RouteContext>(
  handler: Handler<RouteContext & SignedIn>,
  options: GuardOptions = {},
): Route<RouteContext> {
  return (request, context) =>
    withSession(request, (guarded) => {
      const decision = decide(guarded.session, options);
      return decision.ok ? handler(request, { ...context, user: userOf(guarded) }) : stepProblem(options);
    });
}

/** Like `withUser`, for a member of a team. `slug` is its short name, or a function that picks that from the route's parameters. */
export function withMember<Params = Record<string, string>>(
  slug: string | ((params: Params) => string | undefined),
  handler: Handler<{ params: Promise<Params> } & SignedInMember>,
  options: MemberOptions = {},
): Route<{ params: Promise<Params> }> {
  return (request, context) =>
    withSession(request, async (guarded) => {
      const team = teamNamed(guarded.session, typeof slug === "string" ? slug : slug(await context.params));
      if (!team) return problem(404, "no-such-team");
      const decision = decide(guarded.session, options, admitting(team, options));
      if (decision.ok) return handler(request, { ...context, user: userOf(guarded), team: shown(team) });
      return isMissingStep(decision.code) ? stepProblem(options) : problem(403, "role-too-low");
    });
}

/** A guard is a rule of the kind that an app has. With `teamIds` it is limited, and those are the user's teams that it admits. */
function decide(
  session: CurrentSession,
  { require2fa = false, requirePasskey = false }: GuardOptions,
  teamIds?: string[],
): Decision {
  const rule = { limited: teamIds !== undefined, requiresFactor: require2fa, requiresPasskey: requirePasskey };
  // A page loses nothing by asking again, and its step-up must not be passed by a code.
  const methods = session.methods.filter((method) => method !== "earlier-passkey");
  return decideAccess(rule, { ...session, methods, teamIds: teamIds ?? [], groups: [] });
}

/** A short name that the team had before leads on. No other team can take one. */
function teamNamed({ teams }: CurrentSession, slug: string = ""): OwnTeam | undefined {
  return teams.find((team) => team.slug === slug || team.formerSlugs.includes(slug));
}

function admitting(team: OwnTeam | undefined, { role = "member" }: MemberOptions): string[] {
  return team && atLeast(team.role, role) ? [team.id] : [];
}

async function admitToPage(guarded: Guarded, options: GuardOptions, teamIds?: string[]): Promise<SignedIn> {
  const decision = decide(guarded.session, options, teamIds);
  if (decision.ok) return { user: userOf(guarded) };
  return isMissingStep(decision.code) ? redirect(pathToStep(decision.code, await wayBack())) : notFound();
}

async function withSession(
  request: Request,
  go: (guarded: Guarded) => Response | Promise<Response>,
): Promise<Response> {
  const { config, log } = await requestContext();
  const origin = request.headers.get("origin");
  if (origin && origin !== config.APP_URL && !["GET", "HEAD"].includes(request.method))
    return problem(403, "cross-site");

  const session = await currentSession().catch((err: unknown) => {
    log.error({ err }, "could not check a session");
    return "unknown" as const;
  });
  if (session === "unknown") return problem(503, "unavailable");
  return session?.standing === "full"
    ? go({ ctx: await requestContext(session), session })
    : problem(401, "not-signed-in");
}

function stepProblem({ requirePasskey }: GuardOptions): Response {
  return problem(403, requirePasskey ? "passkey-missing" : "second-factor-missing");
}

function userOf({ ctx, session }: Guarded): User {
  const { user, name, username, teams, methods, provedAt } = session;
  const language = ctx.client.language ?? ctx.config.DEFAULT_LANGUAGE;
  return { ...user, name, username, language, teams: teams.map(shown), methods, provedAt };
}

function shown({ id, slug, name, role, verified }: OwnTeam): Team {
  return { id, slug, name, role, verified };
}
