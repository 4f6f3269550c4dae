import type { Context } from "@/lib/platform/context";
import { join, sqltag, type Sql } from "@prisma/client/runtime/client";
import { factors } from "./kinds";

/** Whether the user `u` has a second factor. Backup codes alone are none. */
export const isEnrolledSql = sqltag`(${join(
  Object.values(factors).flatMap(({ devices }) => devices?.existsSql ?? []),
  " OR ",
)})`;

export function isEnrolled(ctx: Context, userId: string): Promise<boolean> {
  return holdsFor(ctx, userId, isEnrolledSql);
}

/** Asks a condition on the user `u` about one user. */
export async function holdsFor(ctx: Context, userId: string, condition: Sql): Promise<boolean> {
  return (await ctx.db.$queryRaw<unknown[]>`SELECT 1 FROM "User" u WHERE id = ${userId} AND ${condition}`).length > 0;
}
