import { operatorAddresses } from "@/lib/accounts/active";
import { operatorsNeedPasswords } from "@/lib/accounts/passwords/allowed";
import { asOperator, type NotAnOperator } from "@/lib/accounts/permissions";
import { LONGEST_STAY_DAYS } from "@/lib/accounts/sessions/lifetime";
import { recordEvent } from "@/lib/platform/audit/events";
import { type Context } from "@/lib/platform/context";
import { addJob } from "@/lib/platform/database/jobs";
import type { SitePolicy } from "@/lib/platform/generated/client";
import { accepted, type Outcome, refused } from "@/lib/platform/outcome";
import { normalizeEmail, parseEmail, readable } from "@/lib/platform/text/email";
import { words } from "@/lib/platform/text/typed";
import { findMandate, isGrace, setMandate, USUAL_GRACE_DAYS } from "./mandates/mandates";

export const TWO_FACTOR_POLICIES = ["optional", "encouraged", "required"] as const;
export const SIGN_UP_MODES = ["open", "invitation", "domains"] as const;
export type SignUpMode = (typeof SIGN_UP_MODES)[number];

export function sitePolicy(ctx: Context): Promise<SitePolicy> {
  return ctx.db.sitePolicy.findUniqueOrThrow({ where: { id: 1 } });
}

/** The policy as the operator sets it. */
export interface SiteChoices {
  twoFactor: (typeof TWO_FACTOR_POLICIES)[number];
  graceDays: number;
  signUp: SignUpMode;
  /** As typed: a list. */
  domains: string;
  /** Reviews that are already filed stay in the queue when this is turned off. */
  identityReview: boolean;
  /** Whether only operators make teams. */
  teamsByOperators: boolean;
  /** Whether passwords that are kept here sign anyone in. */
  passwords: boolean;
  /** For how many days people may stay signed in on their own browsers. 0 does not offer it. */
  staySignedIn: number;
}

export async function siteChoices(ctx: Context): Promise<SiteChoices> {
  const { encourage, signUp, signUpDomains, identityReview, teamsByOperators, passwords, staySignedIn } =
    await sitePolicy(ctx);
  const mandate = await findMandate(ctx, null, "2fa");
  return {
    twoFactor: mandate ? "required" : encourage ? "encouraged" : "optional",
    graceDays: mandate?.graceDays ?? USUAL_GRACE_DAYS,
    signUp: signUp as SignUpMode,
    domains: readable(signUpDomains.join(", ")),
    identityReview,
    teamsByOperators,
    passwords,
    staySignedIn,
  };
}

/** Changes what is given and keeps the rest, all or nothing. */
export function setSitePolicy(
  ctx: Context,
  change: Partial<SiteChoices>,
): Promise<
  Outcome<
    | "grace-unusable"
    | "stay-unusable"
    | "domain-unreadable"
    | "domains-missing"
    | "operators-need-passwords"
    | NotAnOperator
  >
> {
  return asOperator(ctx, async (tx) => {
    await tx.db.$executeRaw`SELECT 1 FROM "SitePolicy" FOR UPDATE`;
    const stored = await siteChoices(tx);
    const { twoFactor, graceDays, signUp, domains, ...switches } = { ...stored, ...change };
    const endsPasswords = stored.passwords && !switches.passwords;
    // A site that is being rebuilt has none yet, and their passwords will work for as long as they need them.
    const hasOperators = endsPasswords && (await operatorAddresses(tx)).length > 0;
    if (hasOperators && (await operatorsNeedPasswords(tx))) return refused("operators-need-passwords");
    if (!isGrace(graceDays)) return refused("grace-unusable");
    if (!(switches.staySignedIn >= 0 && switches.staySignedIn <= LONGEST_STAY_DAYS)) return refused("stay-unusable");
    const signUpDomains = [...new Set(words(domains).map((domain) => normalizeEmail(domain).replace(/^@/, "")))];
    const unreadable = signUpDomains.find((domain) => !parseEmail(`a@${domain}`).ok);
    if (unreadable !== undefined) return refused("domain-unreadable", { item: unreadable.slice(0, 80) });
    if ((signUp === "domains" && signUpDomains.length === 0) || signUpDomains.length > 100)
      return refused("domains-missing");

    await tx.db.sitePolicy.update({
      where: { id: 1 },
      data: { encourage: twoFactor !== "optional", signUp, signUpDomains, ...switches },
    });
    await setMandate(tx, null, "2fa", twoFactor === "required" ? graceDays : null);
    await recordEvent(tx, null, "site.policy-changed", change);
    if (endsPasswords) await addJob(tx, "tell-of-passwords", "all", "bulk");
    return accepted();
  });
}
