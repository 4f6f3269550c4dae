import { type Context } from "@/lib/platform/context";
import { type Outcome, accepted, refused } from "@/lib/platform/outcome";
import { sitePolicy } from "@/lib/policy/site";
import { openInvitations } from "@/lib/teams/invitations";

/** Those that the domain rule keeps from signing up. A domain must match exactly, so listing one admits no subdomain. */
export async function outsideDomains(ctx: Context, emails: string[]): Promise<string[]> {
  const { signUp, signUpDomains } = await sitePolicy(ctx);
  return signUp === "domains"
    ? emails.filter((email) => !signUpDomains.some((domain) => email.endsWith(`@${domain}`)))
    : [];
}

export async function maySignUp(ctx: Context, email: string): Promise<Outcome<"domain-not-listed" | "not-invited">> {
  if ((await outsideDomains(ctx, [email])).length > 0) return refused("domain-not-listed");
  if ((await sitePolicy(ctx)).signUp === "invitation" && (await openInvitations(ctx, { email })).items.length === 0)
    return refused("not-invited");
  return accepted();
}
