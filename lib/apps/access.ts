import { before, SECOND } from "@/lib/platform/clock";
import type { App } from "@/lib/platform/generated/client";
import type { Method } from "@/lib/platform/methods";
import type { Outcome } from "@/lib/platform/outcome";
import { accepted, refused } from "@/lib/platform/outcome";
import type { Principal } from "@/lib/sign-in/principal";
import { provedEverythingSince, stepToPasskey, stepToSecondFactor } from "@/lib/sign-in/standing";

/** An app's, or that of a guard in an app that is built inside. */
export type AccessRule = Pick<App, "limited" | "requiresFactor" | "requiresPasskey">;

export type AppRule = AccessRule & Pick<App, "id">;

/** Which of the teams that the operator attached to an app someone is in, and what it calls them. Anyone can make a team called "admins". */
export interface Affiliation {
  teamIds: string[];
  groups: string[];
}

/** A service account that has presented a good key. */
export interface KeyPrincipal {
  accountId: string;
  name: string;
  methods: Method[];
  scopes: string[];
}

/** What a request demands beyond the app's own rule. */
export interface Demand {
  freshness?: Freshness;
  /** The second factor, of someone who has one. */
  factor?: boolean;
  /** Whether it may change something. */
  writes?: boolean;
}

/** What an app asked for with `prompt=login` or `max_age`. */
export interface Freshness {
  /** When it first asked, in milliseconds. A proof made since then satisfies any request. */
  askedAt: number;
  maxAgeSeconds?: number;
}

/** What an app is told of whoever may enter. Each protocol only spells it out. */
export interface Attributes extends Affiliation {
  id: string;
  username: string;
  /** Empty for a service account. */
  email: string;
  name: string;
  givenName?: string | null;
  familyName?: string | null;
}

/** What someone who is signed in can do to be admitted. */
const MISSING_STEPS = ["enrol", "step-up", "add-passkey", "use-passkey"] as const;
export type MissingStep = (typeof MISSING_STEPS)[number];

export function isMissingStep(denial: string): denial is MissingStep {
  return MISSING_STEPS.some((step) => step === denial);
}

export type Denial = "sign-in" | "save-codes" | MissingStep | "not-in-team" | "key-without-factor" | "scope-missing";

export type Decision = Outcome<Denial, { attributes: Attributes }>;

/** The one decision on who may enter an app. It is asked by every protocol, at the sign-in and at every later use. */
export function decideAccess(
  app: AccessRule,
  principal: ((Principal | KeyPrincipal) & Affiliation) | undefined,
  { freshness, factor, writes }: Demand = {},
): Decision {
  if (!principal) return refused("sign-in");
  const { teamIds, groups, name } = principal;
  const isKey = "scopes" in principal;
  if (!isKey && principal.standing !== "full")
    return refused(principal.standing === "must-save-codes" ? "save-codes" : "sign-in");
  // `limited` outlives the app's teams, so deleting the last one closes the app rather than opening it. Anyone can make
  // a team and a key, so even an open app takes only the keys of teams that the operator named for it.
  if (app.limited ? teamIds.length === 0 : isKey && groups.length === 0) return refused("not-in-team");
  const proved = { enrolled: false, hasPasskey: false, ...principal };
  const since = freshSince(freshness);
  const hadPasskey = !since && proved.methods.includes("earlier-passkey");
  const step = app.requiresPasskey
    ? !hadPasskey && stepToPasskey(proved)
    : (app.requiresFactor || (factor && proved.enrolled)) && stepToSecondFactor(proved);

  if (isKey) {
    if (step) return refused("key-without-factor");
    if (writes && !principal.scopes.includes("write")) return refused("scope-missing", { item: "write" });
    // No username has a colon, so the app can't take it for a person.
    const username = `service-account:${principal.accountId}`;
    return accepted({ attributes: { id: principal.accountId, username, email: "", name, teamIds, groups } });
  }
  if (step) return refused(step);
  if (since && !provedEverythingSince(principal, since))
    return refused(app.requiresPasskey ? "use-passkey" : "step-up");
  const { user, username, givenName, familyName } = principal;
  return accepted({ attributes: { ...user, username, name, givenName, familyName, teamIds, groups } });
}

/** The earliest proof that will do, if the app has asked for a fresh one. */
export function freshSince(freshness: Freshness | undefined): Date | undefined {
  const seconds = freshness?.maxAgeSeconds;
  return freshness && seconds !== undefined ? before(new Date(freshness.askedAt), seconds * SECOND) : undefined;
}
