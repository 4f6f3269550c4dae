import type { Authentication } from "@/lib/accounts/authentication";
import { withFactor } from "@/lib/accounts/authentication";
import { rememberBrowserSql } from "@/lib/accounts/known-browsers";
import type { Actor, SiteRole } from "@/lib/platform/actor";
import { recordEvent, recordEventSql, type Subject } from "@/lib/platform/audit/events";
import { transaction, type Context, type Transaction } from "@/lib/platform/context";
import { execute } from "@/lib/platform/database/direct";
import { writeTogether } from "@/lib/platform/database/writes";
import { hashToken, newToken } from "@/lib/platform/keys/tokens";
import type { FactorKind, Method } from "@/lib/platform/methods";
import { secondFactorOf } from "@/lib/platform/methods";
import { sqltag, type Sql } from "@prisma/client/runtime/client";
import { randomUUID } from "node:crypto";
import type { Stage } from "./lifetime";
import { sessionEnd, stayEndSql, staysUntilSql, stillLiveSql } from "./lifetime";

export interface Session extends Authentication {
  id: string;
}

/** The session's user, acting in this role. */
export function personIn({ id, user, methods }: Session, role: SiteRole | "team"): Actor {
  return { kind: "person", role, user, sessionId: id, methods };
}

/** What goes into the JWT. */
export interface Ticket {
  token: string;
  stage: Stage;
  userId: string;
  /** Whether its cookie has to outlast the usual time. */
  stays?: boolean;
}

/** What a session rests on beside its user. */
interface Basis {
  stage: Stage;
  trustId?: string;
  /** Set on a pending session that may enrol a factor on the strength of this recovery. */
  recoveryId?: string;
  /** The pending session that it takes the place of, and ends. */
  follows?: Session;
  /** Its user says that the browser is their own, and wants to stay signed in there. */
  stays?: boolean;
}

export async function startSession(
  tx: Transaction,
  proved: Authentication,
  { stage, trustId, recoveryId, follows, stays = false }: Basis,
): Promise<Ticket> {
  const [{ user, methods, provedAt }, token, now] = [proved, newToken(), tx.clock()];
  const writes = [
    sqltag`
    INSERT INTO "Session" (id, "tokenHash", "userId", stage, methods, "trustId", "recoveryId",
      address, "userAgent", "provedAt", "createdAt", "lastSeenAt", "expiresAt", "staysUntil", "formerTokenHash")
    VALUES (${randomUUID()}, ${hashToken(token)}, ${user.id}, ${stage}, ${methods}, ${trustId}, ${recoveryId},
      ${tx.client.address}, ${tx.client.userAgent}, ${provedAt}, ${now}, ${now}, ${sessionEnd(tx, stage, methods)},
      ${stays ? sqltag`nullif(${stayEndSql(sqltag`${now}::timestamp`)}, ${now})` : null},
      (SELECT "tokenHash" FROM "Session" WHERE id = ${follows?.id}))`,
  ];
  if (follows) writes.push(endSessionSql(follows));
  const detail = { factor: secondFactorOf(proved) ?? null, ...(trustId && { trustedBrowser: true }) };
  if (stage === "full")
    writes.push(
      recordEventSql(tx, user, "session.started", detail),
      rememberBrowserSql(tx, user.id),
      sqltag`UPDATE "User" SET "lastSignInAt" = ${now}, invitation = NULL WHERE id = ${user.id}`,
    );
  await writeTogether(tx, ...writes);
  return { token, stage, userId: user.id, ...(stays && { stays }) };
}

/** The factor is enrolled. The session lives on to save the backup codes, which ends it. */
export async function completeRecoverySession(tx: Transaction, { id, methods }: Session): Promise<void> {
  const expiresAt = sessionEnd(tx, "full", methods);
  await tx.db.session.update({ where: { id }, data: { stage: "full", recoveryId: null, expiresAt } });
}

/** Puts a fresh proof in place of the session's, under a new token, so that a cookie copied earlier does not gain from it. */
export async function renewProof(
  tx: Transaction,
  { id, methods: earlier }: Session,
  proved: Authentication,
): Promise<Ticket> {
  const [{ user, provedAt }, token] = [proved, newToken()];
  const dropsPasskey =
    !proved.methods.includes("passkey") &&
    earlier.some((method) => method === "passkey" || method === "earlier-passkey");
  const methods: Method[] = dropsPasskey ? [...proved.methods, "earlier-passkey"] : proved.methods;
  // One that stays gets its usual time again, which opens the console.
  const [row] = await tx.db.$queryRaw<{ stays: boolean }[]>`
    UPDATE "Session" SET "formerTokenHash" = "tokenHash", "tokenHash" = ${hashToken(token)}, methods = ${methods},
      "trustId" = NULL, "provedAt" = ${provedAt}, "backupCodeTries" = 0,
      "expiresAt" = greatest("expiresAt", least(coalesce(${staysUntilSql(tx)}, "expiresAt"), ${sessionEnd(tx, "full", methods)}))
    WHERE id = ${id} RETURNING "staysUntil" IS NOT NULL AS stays`;
  await recordEvent(tx, user, "session.confirmed", { factor: secondFactorOf(proved) ?? null });
  return { token, stage: "full", userId: user.id, ...(row?.stays && row) };
}

/** Whether a token stopped working because a proof was accepted, and a newer token took its place. */
export async function wasSucceeded(ctx: Context, userId: string, token: string): Promise<boolean> {
  return (await ctx.db.session.count({ where: { userId, formerTokenHash: hashToken(token) } })) > 0;
}

export async function setSessionFactor(tx: Transaction, { id, methods }: Session, factor?: FactorKind): Promise<void> {
  await tx.db.session.updateMany({ where: { id }, data: { methods: withFactor(methods, factor) } });
}

/** If so, it stays so until the transaction ends: whatever ends it waits, and then sees what was made with it. */
export async function holdSession(tx: Transaction, id: string): Promise<boolean> {
  return (await execute(tx, holdSessionSql(tx, sqltag`id = ${id}`))) === 1;
}

export function holdSessionSql(ctx: Context, which: Sql): Sql {
  return sqltag`SELECT 1 FROM "Session" WHERE ${which} AND ${stillLiveSql(ctx)} FOR KEY SHARE`;
}

export function endSessionSql({ id }: Session): Sql {
  return sqltag`DELETE FROM "Session" WHERE id = ${id}`;
}

export function signOutSession(ctx: Context, token: string): Promise<void> {
  return signOut(ctx, sqltag`s."tokenHash" = ${hashToken(token)}`);
}

export function endSession(ctx: Context, { id }: Session): Promise<void> {
  return signOut(ctx, sqltag`s.id = ${id}`);
}

async function signOut(ctx: Context, which: Sql): Promise<void> {
  await transaction(ctx, async (tx) => {
    const [ended] = await tx.db.$queryRaw<(Subject & { stage: Stage })[]>`
      DELETE FROM "Session" s USING "User" u WHERE ${which} AND u.id = s."userId"
      RETURNING u.id, u.email, s.stage`;
    if (ended?.stage === "full") await recordEvent(tx, ended, "session.ended");
  });
}

export async function sweepSessions(ctx: Context): Promise<void> {
  await ctx.db.$executeRaw`DELETE FROM "Session" WHERE NOT (${stillLiveSql(ctx)})`;
}
