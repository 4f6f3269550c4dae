import type { Context } from "@/lib/platform/context";
import type { Outcome } from "@/lib/platform/outcome";

/** Logs how a password or code fared. What was typed is never kept. */
export async function recordAttempt(
  ctx: Context,
  userId: string | null,
  kind: string,
  outcome: Outcome<string>,
): Promise<void> {
  await ctx.db.attempt.createMany({
    data: {
      at: ctx.clock(),
      userId,
      kind,
      outcome: outcome.ok ? "accepted" : outcome.code,
      address: ctx.client.address,
    },
  });
}
