import { recordEvent } from "@/lib/audit/events";
import { transaction, type Context } from "@/lib/platform/context";
import type { SitePolicy } from "@/lib/platform/generated/client";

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
