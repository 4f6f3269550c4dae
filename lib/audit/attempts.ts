import type { Context } from "@/lib/platform/context";
import type { Attempt } from "@/lib/platform/generated/client";
import type { Outcome } from "@/lib/platform/outcome";

/** Logs how a password or code fared. What was typed is never kept. */
export async function recordAttempt(
  ctx: Context,
  userId: string | null,
  kind: string,
  outcome: Outcome<string>,
): Promise<void> {
  const result = outcome.ok ? "accepted" : outcome.code;
  ctx.countAttempt?.(kind, result);
  await ctx.db.attempt.createMany({
    data: {
      at: ctx.clock(),
      userId,
      kind,
      outcome: result,
      address: ctx.client.address,
    },
  });
}

export function recentFailures(ctx: Context, userId: string): Promise<Attempt[]> {
  return ctx.db.attempt.findMany({
    where: { userId, outcome: { not: "accepted" } },
    orderBy: { id: "desc" },
    take: 10,
  });
}
