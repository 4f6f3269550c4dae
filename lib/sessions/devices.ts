import type { Context } from "@/lib/platform/context";
import type { Session } from "@/lib/platform/generated/client";
import { stillLiveSql } from "./sessions";

export type Device = Pick<Session, "id" | "address" | "userAgent" | "createdAt" | "lastSeenAt">;

export function signedInDevices(ctx: Context, userId: string): Promise<Device[]> {
  return ctx.db.$queryRaw`
    SELECT id, address, "userAgent", "createdAt", "lastSeenAt" FROM "Session"
    WHERE "userId" = ${userId} AND stage = 'full' AND ${stillLiveSql(ctx)} ORDER BY "lastSeenAt" DESC LIMIT 100`;
}
