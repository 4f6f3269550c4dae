import type { Subject } from "@/lib/platform/audit/events";
import type { Context } from "@/lib/platform/context";
import type { Link, User } from "@/lib/platform/generated/client";
import type { Method } from "@/lib/platform/methods";
import type { Outcome } from "@/lib/platform/outcome";
import { accepted, refused } from "@/lib/platform/outcome";
import type { LinkPurpose } from "./links";
import { peekLink } from "./links";
import type { OwnPasswordRefusal } from "./passwords/check";
import { checkOwnPassword } from "./passwords/check";

/** A password, or the token that stands in for one after reauthenticating at an outside provider. */
export type FirstProof = string | { reauth: string };

export type ReauthPurpose = Extract<LinkPurpose, "step-up" | "recovery-reauth">;
export type FirstProofRefusal = OwnPasswordRefusal | "reauth-dead";

export function firstProofIn(field: (name: string) => string): FirstProof {
  return field("reauth") ? { reauth: field("reauth") } : field("password");
}

export async function findReauthToken(
  ctx: Context,
  userId: string,
  purpose: ReauthPurpose,
  token: string | undefined,
): Promise<Link | undefined> {
  const link = token ? await peekLink(ctx, purpose, token) : null;
  return link?.userId === userId ? link : undefined;
}

/** A reauthentication token is only looked at. The caller spends it along with whatever it opens. */
export async function checkFirstProof(
  ctx: Context,
  owner: Subject,
  proof: FirstProof,
  purpose: ReauthPurpose,
): Promise<Outcome<FirstProofRefusal, { user: User; method: Method; reauth?: Link }>> {
  if (typeof proof === "string") {
    const checked = await checkOwnPassword(ctx, owner, proof);
    return checked.ok ? { ...checked, method: "password" } : checked;
  }
  const reauth = await findReauthToken(ctx, owner.id, purpose, proof.reauth);
  const user = reauth && (await ctx.db.user.findUnique({ where: { id: owner.id } }));
  return user ? accepted({ user, method: "provider" as const, reauth }) : refused("reauth-dead");
}
