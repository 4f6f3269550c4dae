import type { Context } from "@/lib/platform/context";
import { sqltag } from "@prisma/client/runtime/client";

/** Whether the user `u` has a second factor. Backup codes alone are none. */
export const isEnrolledSql = sqltag`EXISTS (SELECT 1 FROM "Authenticator" WHERE "userId" = u.id)`;

export async function isEnrolled(ctx: Context, userId: string): Promise<boolean> {
  return (
    (await ctx.db.$queryRaw<unknown[]>`SELECT 1 FROM "User" u WHERE id = ${userId} AND ${isEnrolledSql}`).length > 0
  );
}
