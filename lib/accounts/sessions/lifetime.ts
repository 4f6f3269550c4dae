// How long a session lasts is decided here alone. Cookies and tokens that rest on one ask `longestSessionSeconds`.
import { after, before, HOUR, MINUTE, SECOND } from "@/lib/platform/clock";
import type { Config } from "@/lib/platform/config/config";
import type { Client, Context } from "@/lib/platform/context";
import type { Method } from "@/lib/platform/methods";
import type { Sql } from "@prisma/client/runtime/client";
import { sqltag } from "@prisma/client/runtime/client";

export type Stage = "pending-2fa" | "full";

/** When a session that begins now ends, however much it is used. A recovery has as long as a key may wait. */
export function sessionEnd({ config, clock }: Context, stage: Stage, methods: Method[]): Date {
  if (methods.includes("recovery")) return after(clock(), config.PENDING_KEY_MINUTES * MINUTE);
  return after(clock(), stage === "full" ? config.SESSION_MAX_HOURS * HOUR : config.PENDING_SIGN_IN_MINUTES * MINUTE);
}

export function longestSessionSeconds({ SESSION_MAX_HOURS }: Config): number {
  return Math.ceil((SESSION_MAX_HOURS * HOUR) / SECOND);
}

/** The condition that neither a session row nor the trust that it rests on has run out. */
export function stillLiveSql({ config, clock }: Context): Sql {
  const now = clock();
  return sqltag`"expiresAt" > ${now} AND "lastSeenAt" > ${before(now, config.SESSION_IDLE_MINUTES * MINUTE)}
    AND ("trustId" IS NULL OR EXISTS (SELECT 1 FROM "TrustedBrowser" t WHERE t.id = "trustId" AND t."expiresAt" > ${now}))`;
}

/** A use that keeps a session from idling out. The address is its user's, and null where an app's server asks for them. */
export type SessionUse = Pick<Client, "address">;

/** Noting every use would make each page view a write, so the idle limit may fall short by a minute. */
export function noteUseSql({ config, clock }: Context, id: Sql, use: SessionUse | undefined): Sql {
  const now = clock();
  const notedLately = before(now, Math.min(1, config.SESSION_IDLE_MINUTES / 10) * MINUTE);
  return sqltag`UPDATE "Session" SET "lastSeenAt" = ${now}, address = coalesce(${use?.address}, address)
    WHERE ${use !== undefined} AND id = (${id}) AND "lastSeenAt" < ${notedLately}`;
}
