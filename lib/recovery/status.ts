import type { Context } from "@/lib/platform/context";
import type { Prisma, Recovery, Review } from "@/lib/platform/generated/client";

export type ReviewSummary = Omit<Review, "sealedDocument">;

export interface RecoveryStatus {
  recovery: Recovery | null;
  review: ReviewSummary | null;
}

export async function recoveryStatus(ctx: Context, userId: string): Promise<RecoveryStatus> {
  return {
    recovery: await openRecovery(ctx, userId),
    review: await ctx.db.review.findUnique({ where: { userId }, omit: { sealedDocument: true } }),
  };
}

export function openRecovery(ctx: Context, userId: string): Promise<Recovery | null> {
  return ctx.db.recovery.findFirst({
    where: { userId, NOT: isOver(ctx) },
  });
}

/** Its time is up and no browser is still enrolling on it, or it was a team's and the membership has ended. */
export function isOver(ctx: Context): Prisma.RecoveryWhereInput {
  return {
    OR: [
      { expiresAt: { not: null, lte: ctx.clock() }, grant: null },
      { via: "team", override: null },
    ],
  };
}

/** An override is finished with the admin's code instead, and an operator's own reset with the link that the command printed. */
export function mailsLink({ via }: Recovery): boolean {
  return via !== "team" && via !== "command";
}
