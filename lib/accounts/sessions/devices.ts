import type { Context } from "@/lib/platform/context";
import { type Page, pageAt } from "@/lib/platform/database/paging";
import type { Session } from "@/lib/platform/generated/client";
import { type Sql, sqltag } from "@prisma/client/runtime/client";
import { staysUntilSql, stillLiveSql } from "./lifetime";

export type Device = Pick<Session, "id" | "address" | "userAgent" | "createdAt" | "lastSeenAt" | "staysUntil">;

export function signedInDevices(ctx: Context, userId: string, cursor?: string): Promise<Page<Device>> {
  return pageAt(
    cursor,
    ({ skip, take }) => ctx.db.$queryRaw<Device[]>`
    SELECT id, address, "userAgent", "createdAt", "lastSeenAt", ${staysUntilSql(ctx)} AS "staysUntil" FROM ${signedInSql(ctx, userId)}
    ORDER BY "lastSeenAt" DESC, id OFFSET ${skip} LIMIT ${take}`,
  );
}

export async function countDevices(ctx: Context, userId: string): Promise<number> {
  const [row] = await ctx.db.$queryRaw<{ count: number }[]>`SELECT count(*)::int FROM ${signedInSql(ctx, userId)}`;
  return row?.count ?? 0;
}

function signedInSql(ctx: Context, userId: string): Sql {
  return sqltag`"Session" WHERE "userId" = ${userId} AND stage = 'full' AND ${stillLiveSql(ctx)}`;
}
