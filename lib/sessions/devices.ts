import type { Context } from "@/lib/platform/context";
import type { Session } from "@/lib/platform/generated/client";
import { stillLive } from "./sessions";

export type Device = Pick<Session, "id" | "address" | "userAgent" | "createdAt" | "lastSeenAt">;

export function signedInDevices(ctx: Context, userId: string): Promise<Device[]> {
  return ctx.db.session.findMany({
    where: { userId, stage: "full", ...stillLive(ctx) },
    select: { id: true, address: true, userAgent: true, createdAt: true, lastSeenAt: true },
    orderBy: { lastSeenAt: "desc" },
    take: 100,
  });
}
