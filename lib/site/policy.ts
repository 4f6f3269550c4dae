import { recordEvent } from "@/lib/audit/events";
import { findMandate, isGrace, setMandate, USUAL_GRACE_DAYS } from "@/lib/mandates/mandates";
import { transaction, type Context } from "@/lib/platform/context";
import type { SitePolicy } from "@/lib/platform/generated/client";
import type { Outcome } from "@/lib/platform/outcome";
import { accepted, refused } from "@/lib/platform/outcome";

export function sitePolicy(ctx: Context): Promise<SitePolicy> {
  return ctx.db.sitePolicy.findUniqueOrThrow({ where: { id: 1 } });
}

/** Reviews that are already filed stay in the queue. */
export function setIdentityReview(ctx: Context, identityReview: boolean): Promise<void> {
  return transaction(ctx, async (tx) => {
    await tx.db.sitePolicy.update({ where: { id: 1 }, data: { identityReview } });
    await recordEvent(tx, null, "site.policy-changed", { identityReview });
  });
}

export type TwoFactorPolicy = "optional" | "encouraged" | "required";

export async function twoFactorPolicy(ctx: Context): Promise<{ policy: TwoFactorPolicy; graceDays: number }> {
  const mandate = await findMandate(ctx, null, "2fa");
  if (mandate) return { policy: "required", graceDays: mandate.graceDays };
  return { policy: (await sitePolicy(ctx)).encourage ? "encouraged" : "optional", graceDays: USUAL_GRACE_DAYS };
}

export async function setTwoFactorPolicy(
  ctx: Context,
  policy: TwoFactorPolicy,
  graceDays: number,
): Promise<Outcome<"grace-unusable">> {
  if (!isGrace(graceDays)) return refused("grace-unusable");
  return transaction(ctx, async (tx) => {
    await tx.db.sitePolicy.update({ where: { id: 1 }, data: { encourage: policy !== "optional" } });
    await setMandate(tx, null, "2fa", policy === "required" ? graceDays : null);
    await recordEvent(tx, null, "site.policy-changed", {
      twoFactor: policy,
      graceDays: policy === "required" ? graceDays : null,
    });
    return accepted();
  });
}
