import type { Attempt } from "@/lib/platform/generated/client";
import { sqltag, type Sql } from "@prisma/client/runtime/client";
import type { Context } from "../context";
import { writeTogether } from "../database/writes";
import type { Outcome } from "../outcome";

/** Logs how a password or code fared. What was typed is never kept. */
export function recordAttempt(
  ctx: Context,
  userId: string | null,
  kind: string,
  outcome: Outcome<string>,
  ...alongside: Sql[]
): Promise<void> {
  const result = outcome.ok ? "accepted" : outcome.code;
  ctx.countAttempt?.(kind, result);
  return writeTogether(
    ctx,
    ...alongside,
    sqltag`INSERT INTO "Attempt" (at, "userId", kind, outcome, address)
      VALUES (${ctx.clock()}, ${userId}, ${kind}, ${result}, ${ctx.client.address})`,
  );
}

export function recentFailures(ctx: Context, userId: string): Promise<Attempt[]> {
  return ctx.db.attempt.findMany({
    where: { userId, outcome: { not: "accepted" } },
    orderBy: { id: "desc" },
    take: 10,
  });
}
