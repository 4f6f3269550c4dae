import { factors, isFactorKind } from "@/lib/factors/kinds";
import { SECOND } from "@/lib/platform/clock";
import type { Context } from "@/lib/platform/context";
import type { Outcome } from "@/lib/platform/outcome";
import { accepted, refused } from "@/lib/platform/outcome";
import type { CurrentSession } from "@/lib/sign-in/standing";
import type { AppWithTeams } from "./apps";

/** What an app asked for with `prompt=login` or `max_age`. */
export interface Freshness {
  /** When it first asked, in milliseconds. A proof made since then satisfies any request. */
  askedAt: number;
  maxAgeSeconds?: number;
}

export type Denial = "sign-in" | "not-in-team" | "enrol" | "step-up";

/** The one rule for whether a session may have tokens for an app. It is asked at authorization and at every later use. */
export async function accessTo(
  ctx: Context,
  app: AppWithTeams,
  session: CurrentSession | undefined,
  freshness?: Freshness,
): Promise<Outcome<Denial, { session: CurrentSession; teamIds: string[] }>> {
  if (session?.standing !== "full") return refused("sign-in");
  const teamIds = await teamIdsFor(ctx, app, session.user.id);
  // `limited` outlives the app's teams, so deleting the last one closes the app rather than opening it.
  if (app.limited && teamIds.length === 0) return refused("not-in-team");
  if (app.requiresFactor && !session.factor) return refused(session.enrolled ? "step-up" : "enrol");
  return isFresh(session, freshness) ? accepted({ session, teamIds }) : refused("step-up");
}

/** Only teams that the operator attached: anyone can make a team called "admins". */
export async function teamIdsFor(ctx: Context, { teams }: AppWithTeams, userId: string): Promise<string[]> {
  if (teams.length === 0) return [];
  const memberships = await ctx.db.membership.findMany({
    where: { userId, teamId: { in: teams.map(({ id }) => id) } },
    orderBy: { teamId: "asc" },
  });
  return memberships.map(({ teamId }) => teamId);
}

/** A trusted browser has proved no factor, so for an account that has one it is never fresh. */
function isFresh({ provedAt, factor, enrolled }: CurrentSession, freshness: Freshness | undefined): boolean {
  if (freshness?.maxAgeSeconds === undefined) return true;
  return (factor !== null || !enrolled) && provedAt.getTime() >= freshness.askedAt - freshness.maxAgeSeconds * SECOND;
}

/** How the session was last proved, in the terms of RFC 8176. A passkey alone is "mfa" because it verified its user. */
export function amrOf({ password, factor }: CurrentSession): string[] {
  return [...(password ? ["pwd"] : []), ...(factor && isFactorKind(factor) ? [factors[factor].amr, "mfa"] : [])];
}
