import { sqltag, type Sql } from "@prisma/client/runtime/client";
import { after } from "../clock";
import type { Context } from "../context";
import { execute } from "../database/direct";
import { hashToken } from "../keys/tokens";
import { accepted, refused, type Outcome } from "../outcome";

export interface Quota {
  /** What is counted. Stored hashed, since it may hold an address that belongs to nobody here. */
  name: string;
  limit: number;
  windowMs: number;
}

/** Takes from the quota in a single write, so parallel requests cannot overdraw it. */
export async function takeQuota(
  ctx: Context,
  { name, limit, windowMs }: Quota,
  amount: number = 1,
): Promise<Outcome<"spent">> {
  const bucket = hashToken(name);
  const now = ctx.clock();
  const taken = await execute(
    ctx,
    sqltag`
    INSERT INTO "Quota" AS a (bucket, used, "endsAt") VALUES (${bucket}, ${amount}, ${after(now, windowMs)})
    ON CONFLICT (bucket) DO UPDATE SET
      used = CASE WHEN a."endsAt" <= ${now} THEN 0 ELSE a.used END + excluded.used,
      "endsAt" = CASE WHEN a."endsAt" <= ${now} THEN excluded."endsAt" ELSE a."endsAt" END
    WHERE a."endsAt" <= ${now} OR a.used + excluded.used <= ${limit}`,
  );
  if (taken === 1) return accepted();
  const row = await ctx.db.quota.findUnique({ where: { bucket } });
  return refused("spent", { until: row?.endsAt ?? now });
}

export function returnQuotaSql({ name }: Quota): Sql {
  return sqltag`UPDATE "Quota" SET used = used - 1 WHERE bucket = ${hashToken(name)} AND used > 0`;
}

export async function sweepQuotas(ctx: Context): Promise<void> {
  await ctx.db.quota.deleteMany({ where: { endsAt: { lte: ctx.clock() } } });
}
