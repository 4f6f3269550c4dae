import { announce } from "@/lib/accounts/announce";
import { isEnabledSql } from "@/lib/accounts/disabled";
import { forgetOtherBrowsers } from "@/lib/accounts/known-browsers";
import { onAccount } from "@/lib/accounts/lock";
import { endAllSessions } from "@/lib/accounts/sessions/sessions";
import { isEnrolledSql } from "@/lib/factors/enrolled";
import { recordEvent } from "@/lib/platform/audit/events";
import { transaction, type Context } from "@/lib/platform/context";
import { literally, PAGE_SIZE, toPage, type Page } from "@/lib/platform/database/paging";
import { accepted, type Outcome } from "@/lib/platform/outcome";
import { normalizeEmail } from "@/lib/platform/text/email";
import { endTrust } from "@/lib/policy/trusted-browsers";
import { voidOpenRequests } from "@/lib/settings/credential-changed";
import { disabledNotice, sessionsEndedNotice } from "./mails";

export interface UserSummary {
  id: string;
  email: string;
  operator: boolean;
  highValue: boolean;
  disabledAt: Date | null;
  contestedAt: Date | null;
  enrolled: boolean;
}

/** By any part of the address, in alphabetical order. */
export async function findUsers(ctx: Context, term: string, cursor: string = ""): Promise<Page<UserSummary>> {
  const rows = await ctx.db.$queryRaw<UserSummary[]>`
    SELECT id, email, operator, "highValue", "disabledAt", "contestedAt", ${isEnrolledSql("u")} AS enrolled FROM "User" u
    WHERE email LIKE ${`%${literally(normalizeEmail(term))}%`} AND email > ${cursor}
    ORDER BY email LIMIT ${PAGE_SIZE + 1}`;
  return toPage(rows, (user) => user.email);
}

export function setDisabled(ctx: Context, userId: string, disabled: boolean): Promise<Outcome<"no-such-user">> {
  return onAccount(ctx, userId, async (tx, user) => {
    if (disabled === Boolean(user.disabledAt)) return accepted();
    await tx.db.user.update({ where: { id: userId }, data: { disabledAt: disabled ? tx.clock() : null } });
    await endAllSessions(tx, userId);
    await voidOpenRequests(tx, user);
    await announce(tx, user, disabledNotice(tx.config, disabled));
    return accepted();
  });
}

export function endSessionsOf(ctx: Context, userId: string): Promise<Outcome<"no-such-user">> {
  return onAccount(ctx, userId, async (tx, user) => {
    await endAllSessions(tx, userId);
    await endTrust(tx, { userId });
    await forgetOtherBrowsers(tx, userId);
    await announce(tx, user, sessionsEndedNotice(tx.config));
    return accepted();
  });
}

/** For after a breach. Apps' tokens end with the sessions that they rest on. Gives the number of sessions. */
export function signEveryoneOut(ctx: Context): Promise<number> {
  return transaction(ctx, async (tx) => {
    const { count } = await tx.db.session.deleteMany();
    await endTrust(tx, { user: {} });
    await recordEvent(tx, null, "session.revoked", { everyone: true });
    return count;
  });
}

/** It lengthens waits that start from now on. */
export function setHighValue(ctx: Context, userId: string, highValue: boolean): Promise<Outcome<"no-such-user">> {
  return onAccount(ctx, userId, async (tx, user) => {
    await tx.db.user.update({ where: { id: userId }, data: { highValue } });
    await recordEvent(tx, user, "account.high-value-set", { highValue });
    return accepted();
  });
}

export async function countUnenrolled(ctx: Context): Promise<number> {
  const [row] = await ctx.db.$queryRaw<
    { count: number }[]
  >`SELECT count(*)::int FROM "User" u WHERE ${isEnabledSql("u")} AND NOT ${isEnrolledSql("u")}`;
  return row?.count ?? 0;
}
