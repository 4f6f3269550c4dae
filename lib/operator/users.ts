import { isEnabledSql } from "@/lib/accounts/disabled";
import { matchesSql } from "@/lib/accounts/names";
import type { Unadministrable } from "@/lib/accounts/permissions";
import { administer } from "@/lib/accounts/permissions";
import { isEnrolledSql } from "@/lib/factors/enrolled";
import { recordEvent } from "@/lib/platform/audit/events";
import { MINUTE } from "@/lib/platform/clock";
import { transaction, type Context } from "@/lib/platform/context";
import { PAGE_SIZE, toPage, type Page } from "@/lib/platform/database/paging";
import type { User } from "@/lib/platform/generated/client";
import { accepted, type Outcome } from "@/lib/platform/outcome";
import { revokeAccess } from "@/lib/revocation/revoke";
import type { Undeletable } from "@/lib/self-service/delete-account";
import { removeAccount } from "@/lib/self-service/delete-account";
import { issuedBy, tellOfStopping } from "@/lib/teams/issued";
import { sqltag } from "@prisma/client/runtime/client";
import { deletedByOperatorNotice, disabledNotice, sessionsEndedNotice } from "./mails";

export interface UserSummary extends Pick<
  User,
  "id" | "email" | "name" | "username" | "operator" | "highValue" | "createdAt" | "disabledAt" | "contestedAt"
> {
  enrolled: boolean;
}

const KINDS_OF_USER = {
  enrolled: sqltag`${isEnabledSql("u")} AND ${isEnrolledSql("u")}`,
  "not-enrolled": sqltag`${isEnabledSql("u")} AND NOT ${isEnrolledSql("u")}`,
  operators: sqltag`u.operator`,
  disabled: sqltag`NOT ${isEnabledSql("u")}`,
};
export type KindOfUser = keyof typeof KINDS_OF_USER;

/** By any part of the name, username or address, in the order of their addresses. */
export async function findUsers(
  ctx: Context,
  term: string,
  cursor: string = "",
  { kind, size = PAGE_SIZE }: { kind?: string; size?: number } = {},
): Promise<Page<UserSummary>> {
  const ofKind = Object.entries(KINDS_OF_USER).find(([name]) => name === kind)?.[1] ?? sqltag`true`;
  const rows = await ctx.db.$queryRaw<UserSummary[]>`
    SELECT id, email, name, username, operator, "highValue", "createdAt", "disabledAt", "contestedAt", ${isEnrolledSql("u")} AS enrolled
    FROM "User" u WHERE ${matchesSql("u", term)} AND ${ofKind} AND email > ${cursor}
    ORDER BY email LIMIT ${size + 1}`;
  return toPage(rows, (user) => user.email, size);
}

export async function countUsers(ctx: Context, kind: KindOfUser): Promise<number> {
  const [row] = await ctx.db.$queryRaw<
    { count: number }[]
  >`SELECT count(*)::int FROM "User" u WHERE ${KINDS_OF_USER[kind]}`;
  return row?.count ?? 0;
}

export function deleteUser(ctx: Context, userId: string): Promise<Outcome<Undeletable | Unadministrable>> {
  return administer(ctx, "delete", userId, (tx, user) => removeAccount(tx, user, deletedByOperatorNotice()));
}

export function setDisabled(ctx: Context, userId: string, disabled: boolean): Promise<Outcome<Unadministrable>> {
  return administer(ctx, "disable", userId, async (tx, user) => {
    if (disabled === Boolean(user.disabledAt)) return accepted();
    if (disabled) await tellOfStopping(tx, user, await issuedBy(tx, { userId }));
    await tx.db.user.update({ where: { id: userId }, data: { disabledAt: disabled ? tx.clock() : null } });
    // Enabling too, for a link that was made while it was disabled.
    await revokeAccess(tx, user, "disabled", { notice: disabledNotice(disabled) });
    return accepted();
  });
}

export function endSessionsOf(ctx: Context, userId: string): Promise<Outcome<Unadministrable>> {
  return administer(ctx, "change", userId, async (tx, user) => {
    await revokeAccess(tx, user, "signed-out", { notice: sessionsEndedNotice() });
    return accepted();
  });
}

/** For after a breach. Gives the number of sessions. */
export async function signEveryoneOut(ctx: Context, { links = false } = {}): Promise<number> {
  const patiently = { timeout: 10 * MINUTE };
  const count = await ctx.db.session.count();
  // By itself, since a session that is at work may be about to change a link, and would deadlock with the lock below.
  if (links) await transaction(ctx, (tx) => revokeAccess(tx, "everyone", "everyone-signed-out"), patiently);
  await transaction(
    ctx,
    async (tx) => {
      // Whoever is spending a link just now finishes first, so that the session which it makes is ended too.
      if (links) await tx.db.$executeRaw`LOCK TABLE "Link" IN EXCLUSIVE MODE`;
      await revokeAccess(tx, "everyone", links ? "server-leaked" : "everyone-signed-out");
      await recordEvent(tx, null, "session.revoked", { everyone: true, ...(links && { links }) });
    },
    patiently,
  );
  return count;
}

/** It lengthens waits that start from now on. */
export function setHighValue(ctx: Context, userId: string, highValue: boolean): Promise<Outcome<Unadministrable>> {
  return administer(ctx, "change", userId, async (tx, user) => {
    await tx.db.user.update({ where: { id: userId }, data: { highValue } });
    await recordEvent(tx, user, "account.high-value-set", { highValue });
    return accepted();
  });
}

/** The way out for someone whom an import told to enrol, and who can't. Mandates of the site and of teams still hold. */
export function liftDutyToEnrol(ctx: Context, userId: string): Promise<Outcome<Unadministrable>> {
  return administer(ctx, "change", userId, async (tx, user) => {
    await tx.db.user.update({ where: { id: userId }, data: { mustEnrolSince: null } });
    if (user.mustEnrolSince) await recordEvent(tx, user, "account.duty-lifted");
    return accepted();
  });
}
