import { before, DAY } from "@/lib/platform/clock";
import type { Context, Transaction } from "@/lib/platform/context";
import { hashToken } from "@/lib/platform/tokens";

export const KNOWN_BROWSER_MS = 365 * DAY;

/** Called once a sign-in is complete. A password alone never makes a browser known to an account with 2FA. */
export async function rememberBrowser(tx: Transaction, userId: string): Promise<void> {
  const { browserToken } = tx.client;
  if (!browserToken) return;
  await tx.db.$executeRaw`
    INSERT INTO "KnownBrowser" ("tokenHash", "userId", "lastSeenAt") VALUES (${hashToken(browserToken)}, ${userId}, ${tx.clock()})
    ON CONFLICT ("tokenHash", "userId") DO UPDATE SET "lastSeenAt" = excluded."lastSeenAt"`;
}

export async function isKnownBrowser(ctx: Context, email: string): Promise<boolean> {
  const { browserToken } = ctx.client;
  if (!browserToken) return false;
  const where = { tokenHash: hashToken(browserToken), user: { email }, lastSeenAt: { gt: forgottenBefore(ctx) } };
  return (await ctx.db.knownBrowser.count({ where })) > 0;
}

export async function sweepKnownBrowsers(ctx: Context): Promise<void> {
  await ctx.db.knownBrowser.deleteMany({ where: { lastSeenAt: { lte: forgottenBefore(ctx) } } });
}

function forgottenBefore(ctx: Context): Date {
  return before(ctx.clock(), KNOWN_BROWSER_MS);
}
