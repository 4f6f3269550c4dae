import { parseEmail } from "@/lib/accounts/email";
import { recordEvent } from "@/lib/audit/events";
import type { Context } from "@/lib/platform/context";
import { transaction } from "@/lib/platform/context";
import type { Outcome } from "@/lib/platform/outcome";
import { accepted, refused } from "@/lib/platform/outcome";
import { words } from "@/lib/platform/text";
import { sitePolicy } from "@/lib/site/policy";
import { openInvitations } from "@/lib/teams/invitations";

export const SIGN_UP_MODES = ["open", "invitation", "domains"] as const;
export type SignUpMode = (typeof SIGN_UP_MODES)[number];

export async function setSignUpPolicy(
  ctx: Context,
  signUp: SignUpMode,
  typedDomains: string,
): Promise<Outcome<"domain-unreadable" | "domains-missing">> {
  const signUpDomains = [...new Set(words(typedDomains.toLowerCase()).map((domain) => domain.replace(/^@/, "")))];
  const unreadable = signUpDomains.find((domain) => !parseEmail(`a@${domain}`).ok);
  if (unreadable !== undefined) return refused("domain-unreadable", { item: unreadable.slice(0, 80) });
  if ((signUp === "domains" && signUpDomains.length === 0) || signUpDomains.length > 100)
    return refused("domains-missing");

  return transaction(ctx, async (tx) => {
    await tx.db.sitePolicy.update({ where: { id: 1 }, data: { signUp, signUpDomains } });
    await recordEvent(tx, null, "site.policy-changed", { signUp, domains: signUpDomains.join(" ") });
    return accepted();
  });
}

/** Those that the domain rule keeps from signing up. A domain must match exactly, so listing one admits no subdomain. */
export async function outsideDomains(ctx: Context, emails: string[]): Promise<string[]> {
  const { signUp, signUpDomains } = await sitePolicy(ctx);
  return signUp === "domains"
    ? emails.filter((email) => !signUpDomains.some((domain) => email.endsWith(`@${domain}`)))
    : [];
}

export async function maySignUp(ctx: Context, email: string): Promise<Outcome<"domain-not-listed" | "not-invited">> {
  if ((await outsideDomains(ctx, [email])).length > 0) return refused("domain-not-listed");
  if ((await sitePolicy(ctx)).signUp === "invitation" && (await openInvitations(ctx, { email })).length === 0)
    return refused("not-invited");
  return accepted();
}
