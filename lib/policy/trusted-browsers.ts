import { teamForbidsTrustSql } from "@/lib/accounts/sessions/lifetime";
import { codesSavedSql } from "@/lib/factors/backup-codes/sets";
import { holdsFor } from "@/lib/factors/enrolled";
import { type Subject, recordEvent } from "@/lib/platform/audit/events";
import { after, DAY } from "@/lib/platform/clock";
import type { Context, Transaction } from "@/lib/platform/context";
import { type Alias, column } from "@/lib/platform/database/alias";
import type { Prisma, TrustedBrowser } from "@/lib/platform/generated/client";
import { hashToken, newToken } from "@/lib/platform/keys/tokens";
import { type Sql, sqltag } from "@prisma/client/runtime/client";
import { passkeyDueSql } from "./mandates/mandates";

export const TRUST_DAYS = 30;

/**
 * Whether the user may skip the challenge: no team of theirs forbids it or insists on a passkey, and their backup
 * codes are saved. Otherwise a session that proved no factor would be shown a set.
 */
export function trustAllowedSql(user: Alias, now: Date, passkeyDue: Sql = passkeyDueSql(user, now)): Sql {
  return sqltag`(${codesSavedSql(user)} AND NOT ${passkeyDue} AND NOT ${teamForbidsTrustSql(column(user, "id"), now)})`;
}

export function isTrustAllowed(ctx: Context, userId: string): Promise<boolean> {
  return holdsFor(ctx, userId, (user) => trustAllowedSql(user, ctx.clock()));
}

/** Gives the token for the browser to keep. It is new each time, so a cookie planted beforehand gains nothing. */
export async function trustBrowser(tx: Transaction, user: Subject): Promise<string | undefined> {
  if (!(await isTrustAllowed(tx, user.id))) return undefined;
  const token = newToken();
  const now = tx.clock();
  const { address, userAgent } = tx.client;
  await tx.db.trustedBrowser.createMany({
    data: {
      userId: user.id,
      tokenHash: hashToken(token),
      address,
      userAgent,
      lastUsedAt: now,
      expiresAt: after(now, TRUST_DAYS * DAY),
    },
  });
  await recordEvent(tx, user, "browser.trusted");
  return token;
}

/** The id of the trust that one of these tokens holds for this user. Using it does not extend it. */
export async function claimTrust(tx: Transaction, userId: string, tokens: string[]): Promise<string | undefined> {
  if (tokens.length === 0 || !(await isTrustAllowed(tx, userId))) return undefined;
  const [trust] = await tx.db.trustedBrowser.updateManyAndReturn({
    where: { userId, tokenHash: { in: tokens.map(hashToken) }, expiresAt: { gt: tx.clock() } },
    data: { lastUsedAt: tx.clock(), address: tx.client.address },
  });
  return trust?.id;
}

export function trustedBrowsersOf(ctx: Context, userId: string): Promise<TrustedBrowser[]> {
  return ctx.db.trustedBrowser.findMany({
    where: { userId, expiresAt: { gt: ctx.clock() } },
    orderBy: { lastUsedAt: "desc" },
  });
}

/** Sessions that skipped the challenge on the strength of a trust end with it. */
export async function endTrust(
  tx: Transaction,
  where: { userId: string; id: string } | { user: Prisma.UserWhereInput },
): Promise<number> {
  return (await tx.db.trustedBrowser.deleteMany({ where })).count;
}

export async function sweepTrust(ctx: Context): Promise<void> {
  await ctx.db.trustedBrowser.deleteMany({ where: { expiresAt: { lte: ctx.clock() } } });
}
