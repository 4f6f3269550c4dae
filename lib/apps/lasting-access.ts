import { asSession } from "@/lib/accounts/lock";
import type { Session } from "@/lib/accounts/sessions/sessions";
import { aboutApp, recordEvent } from "@/lib/platform/audit/events";
import { before, DAY } from "@/lib/platform/clock";
import type { Context } from "@/lib/platform/context";
import { selectRows } from "@/lib/platform/database/direct";
import type { App, SsoGrant } from "@/lib/platform/generated/client";
import { type Outcome, accepted } from "@/lib/platform/outcome";
import type { PrincipalRow } from "@/lib/sign-in/principal";
import { principalSql } from "@/lib/sign-in/principal";
import { type Sql, sqltag } from "@prisma/client/runtime/client";
import type { Affiliation, AppRule, Decision } from "./access";
import { affiliationSql, decideOnRow, RULE_COLUMNS, teamsOfSql } from "./access-facts";

// What an app holds without asking each time: a grant, or a session of its own. Whatever ends the session that they hang
// from ends them by cascade. This file ends them where the decision on access has become a no.

export const OFFLINE_DAYS = 90;
export const OFFLINE_IDLE_DAYS = 30;

/** The condition that the offline grant `g` of app `a` has not run out. */
export function offlineInDateSql(ctx: Context): Sql {
  return sqltag`a.offline AND g."createdAt" > ${before(ctx.clock(), OFFLINE_DAYS * DAY)}
    AND coalesce(g."lastUsedAt", g."createdAt") > ${before(ctx.clock(), OFFLINE_IDLE_DAYS * DAY)}`;
}

/** A no is final, but for someone who is in the middle of saving new backup codes. */
export function endsWhatIsHeld(decision: Decision): boolean {
  return !decision.ok && decision.code !== "save-codes";
}

const BATCH = 2000;

/** Each use asks for itself. This is what tells an app that never asks, and keeps a no from being forgotten. */
export async function endLapsedAccess(ctx: Context): Promise<void> {
  await ctx.db.$executeRaw`DELETE FROM "SsoGrant" g USING "App" a
    WHERE g."sessionId" IS NULL AND a.id = g."appId" AND NOT (${offlineInDateSql(ctx)})`;
  await endRefused(
    ctx,
    sqltag`SELECT g.id AS key, "appId", g."userId", coalesce(s.methods, g.methods) AS methods, coalesce("provedAt", g."createdAt") AS "provedAt"
      FROM "SsoGrant" g LEFT JOIN "Session" s ON s.id = "sessionId"`,
    (keys) => ctx.db.ssoGrant.deleteMany({ where: { id: { in: keys } } }),
  );
  await endRefused(
    ctx,
    sqltag`SELECT sid AS key, "appId", s."userId", methods, "provedAt" FROM "AppSession" JOIN "Session" s ON s.id = "sessionId"`,
    (keys) => ctx.db.appSession.deleteMany({ where: { sid: { in: keys } } }),
  );
}

/** `held` selects a key and an "appId" with what was proved. */
async function endRefused(ctx: Context, held: Sql, end: (keys: string[]) => Promise<unknown>): Promise<void> {
  for (let from: string | undefined = ""; from !== undefined;) {
    const rows: (PrincipalRow & Affiliation & { heldKey: string; app: AppRule })[] = await selectRows(
      ctx,
      sqltag`WITH batch AS (SELECT * FROM (${held}) held WHERE key > ${from} ORDER BY key LIMIT ${BATCH})
        SELECT batch.key AS "heldKey", to_json(a) AS app, p.*, ${affiliationSql(sqltag`a.id`, teamsOfSql(ctx, sqltag`p."userId"`))}
        FROM batch JOIN (SELECT ${RULE_COLUMNS} FROM "App" a) a ON a.id = batch."appId"
        LEFT JOIN LATERAL (${principalSql(ctx, sqltag`SELECT batch."userId", batch.methods, batch."provedAt"`)}) p ON true
        ORDER BY batch.key`,
    );
    const over = rows.filter((row) => endsWhatIsHeld(decideOnRow(ctx, row.app, row)));
    if (over.length > 0) await end(over.map(({ heldKey }) => heldKey));
    from = rows[BATCH - 1]?.heldKey;
  }
}

export interface OfflineAccess {
  app: App;
  /** One for each sign-in that the app still holds, the last used first. */
  grants: SsoGrant[];
}

export async function offlineAccessOf(ctx: Context, userId: string): Promise<OfflineAccess[]> {
  const where = { userId, sessionId: null, lastUsedAt: { not: null } };
  const apps = await ctx.db.app.findMany({
    where: { grants: { some: where } },
    include: { grants: { where, orderBy: { lastUsedAt: "desc" } } },
    orderBy: { name: "asc" },
  });
  return apps.map(({ grants, ...app }) => ({ app, grants }));
}

export function revokeOfflineAccess(ctx: Context, session: Session, appId: string): Promise<Outcome<"session-ended">> {
  return asSession(ctx, session, async (tx, user) => {
    const { count } = await tx.db.ssoGrant.deleteMany({ where: { userId: user.id, appId, sessionId: null } });
    if (count > 0)
      await recordEvent(tx, user, "app.access-revoked", {
        ...aboutApp((await tx.db.app.findUnique({ where: { id: appId } })) ?? { id: appId, name: "" }),
      });
    return accepted();
  });
}
