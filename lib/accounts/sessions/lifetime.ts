// How long a session lasts is decided here alone. Cookies and tokens that rest on one ask `longestSessionSeconds`.
import { after, before, DAY, HOUR, MINUTE, SECOND } from "@/lib/platform/clock";
import type { Config } from "@/lib/platform/config/config";
import type { Client, Context } from "@/lib/platform/context";
import type { Method } from "@/lib/platform/methods";
import { inDateSql } from "@/lib/platform/period";
import type { Sql } from "@prisma/client/runtime/client";
import { sqltag } from "@prisma/client/runtime/client";

export type Stage = "pending-2fa" | "full";

/** When a session that begins now ends, however much it is used. A recovery has as long as a key may wait. */
export function sessionEnd({ config, clock }: Context, stage: Stage, methods: Method[]): Date {
  if (methods.includes("recovery")) return after(clock(), config.PENDING_KEY_MINUTES * MINUTE);
  return after(clock(), stage === "full" ? config.SESSION_MAX_HOURS * HOUR : config.PENDING_SIGN_IN_MINUTES * MINUTE);
}

export const LONGEST_STAY_DAYS = 30;

export function longestSessionSeconds({ SESSION_MAX_HOURS }: Config, stays: boolean = false): number {
  return Math.ceil(Math.max(SESSION_MAX_HOURS * HOUR, stays ? LONGEST_STAY_DAYS * DAY : 0) / SECOND);
}

/** When a session that stays ends, if it began at this time. */
export function stayEndSql(start: Sql): Sql {
  return sqltag`${start} + (SELECT "staySignedIn" FROM "SitePolicy") * interval '1 day'`;
}

/** A team that forbids trusted browsers wants the second factor at every sign-in, and so forbids staying too. */
export function teamForbidsTrustSql(userId: Sql, now: Date): Sql {
  return sqltag`EXISTS (SELECT 1 FROM "Membership" membership JOIN "Team" ON "Team".id = "teamId"
    WHERE membership."userId" = ${userId} AND ${inDateSql("membership", now)} AND NOT "trustedBrowsers")`;
}

function idleSince({ config, clock }: Context): Date {
  return before(clock(), config.SESSION_IDLE_MINUTES * MINUTE);
}

/** The condition that a session would be live even if it did not stay. The console asks for that. */
export function inUsualTimeSql(ctx: Context): Sql {
  return sqltag`("expiresAt" > ${ctx.clock()} AND "lastSeenAt" > ${idleSince(ctx)})`;
}

/** Until when a session stays, under today's policy. Null, or a time gone by, for one that does not. */
export function staysUntilSql({ clock }: Context): Sql {
  return sqltag`CASE WHEN "staysUntil" IS NOT NULL AND stage = 'full' AND NOT ${teamForbidsTrustSql(sqltag`"Session"."userId"`, clock())}
    THEN least("staysUntil", ${stayEndSql(sqltag`"createdAt"`)}, (SELECT t."expiresAt" FROM "TrustedBrowser" t WHERE t.id = "trustId")) END`;
}

/** The condition that neither a row of "Session" nor the trust that it rests on has run out. */
export function stillLiveSql(ctx: Context): Sql {
  const now = ctx.clock();
  return sqltag`(${inUsualTimeSql(ctx)} OR coalesce(${staysUntilSql(ctx)} > ${now}, false))
    AND ("trustId" IS NULL OR EXISTS (SELECT 1 FROM "TrustedBrowser" t WHERE t.id = "trustId" AND t."expiresAt" > ${now}))`;
}

/** A use that keeps a session from idling out. The address is its user's, and null where an app's server asks for them. */
export type SessionUse = Pick<Client, "address">;

/** Noting every use would make each page view a write, so the idle limit may fall short by a minute. */
export function noteUseSql(ctx: Context, id: Sql, use: SessionUse | undefined): Sql {
  const now = ctx.clock();
  const notedLately = before(now, Math.min(1, ctx.config.SESSION_IDLE_MINUTES / 10) * MINUTE);
  // One that has idled is live only because it stays, and using it does not bring its usual time back.
  return sqltag`UPDATE "Session" SET "lastSeenAt" = ${now}, address = coalesce(${use?.address}, address),
      "expiresAt" = CASE WHEN "lastSeenAt" > ${idleSince(ctx)} THEN "expiresAt" ELSE least("expiresAt", "lastSeenAt") END
    WHERE ${use !== undefined} AND id = (${id}) AND "lastSeenAt" < ${notedLately}`;
}
