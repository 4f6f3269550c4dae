import type { Subject } from "@/lib/platform/audit/events";
import { before, DAY } from "@/lib/platform/clock";
import type { Context, Transaction } from "@/lib/platform/context";
import type { Alias } from "@/lib/platform/database/alias";
import { column } from "@/lib/platform/database/alias";
import { hashToken } from "@/lib/platform/keys/tokens";
import { sqltag, type Sql } from "@prisma/client/runtime/client";

export const KNOWN_BROWSER_MS = 365 * DAY;

/** For when a sign-in is complete. A password alone never makes a browser known to an account with 2FA. */
export function rememberBrowserSql(tx: Transaction, userId: string): Sql {
  const { browserToken } = tx.client;
  return sqltag`
    INSERT INTO "KnownBrowser" ("tokenHash", "userId", "lastSeenAt")
    SELECT ${hashToken(browserToken ?? "")}, ${userId}, ${tx.clock()} WHERE ${Boolean(browserToken)}
    ON CONFLICT ("tokenHash", "userId") DO UPDATE SET "lastSeenAt" = excluded."lastSeenAt"`;
}

/** Whether the browser that is asking has completed a sign-in to this account. */
export function isKnownBrowserSql(ctx: Context, user: Alias): Sql {
  return sqltag`EXISTS (SELECT 1 FROM "KnownBrowser" WHERE "tokenHash" = ${hashToken(ctx.client.browserToken ?? "")}
    AND "userId" = ${column(user, "id")} AND "lastSeenAt" > ${forgottenBefore(ctx)})`;
}

export async function accountsOfBrowser(ctx: Context): Promise<Subject[]> {
  const { browserToken } = ctx.client;
  if (!browserToken) return [];
  return ctx.db.$queryRaw`
    SELECT u.id, u.email FROM "KnownBrowser" b JOIN "User" u ON u.id = b."userId"
    WHERE b."tokenHash" = ${hashToken(browserToken)} AND b."lastSeenAt" > ${forgottenBefore(ctx)}`;
}

export async function sweepKnownBrowsers(ctx: Context): Promise<void> {
  await ctx.db.knownBrowser.deleteMany({ where: { lastSeenAt: { lte: forgottenBefore(ctx) } } });
}

function forgottenBefore(ctx: Context): Date {
  return before(ctx.clock(), KNOWN_BROWSER_MS);
}
