import type { Context, Transaction } from "@/lib/platform/context";
import { type Alias, column } from "@/lib/platform/database/alias";
import { selectRows } from "@/lib/platform/database/direct";
import type { BackupCodeSet } from "@/lib/platform/generated/client";
import { accepted, type Outcome, refused } from "@/lib/platform/outcome";
import { inGroupsOfFour } from "@/lib/platform/text/format";
import { type Sql, sqltag } from "@prisma/client/runtime/client";
import { genSaltSync } from "bcryptjs";
import { newBackupCode } from "./format";

export const CODES_PER_SET = 10;
/** From this many left, the user is urged to make a new set. */
export const FEW_CODES = 3;
/** 80 random bits need little stretching. A set's salt names its own cost, so sets made at another keep working. */
const BCRYPT_COST = 5;

export interface DrawnSet {
  /** In groups, as the user sees them. */
  codes: string[];
  salt: string;
  hashes: string[];
}

/** Waits for the hashing thread, so call it outside a transaction. One salt per set makes a later check cost one hash. */
export async function drawSet(ctx: Context): Promise<DrawnSet> {
  const salt = genSaltSync(BCRYPT_COST);
  const codes = Array.from({ length: CODES_PER_SET }, newBackupCode);
  // All in line at once: an imported password between each two would cost more than the ten together.
  const hashes = await Promise.all(codes.map((code) => ctx.hashing.bcrypt(code, salt)));
  return { codes: codes.map((code) => inGroupsOfFour(code, "-")), salt, hashes };
}

/** It takes the place of any that was shown before, as the page says. */
export async function storeShownSet(tx: Transaction, userId: string, { salt, hashes }: DrawnSet): Promise<string> {
  const codes = { createMany: { data: hashes.map((hash) => ({ hash })) } };
  await tx.db.backupCodeSet.deleteMany({ where: { userId, state: "shown" } });
  return (await tx.db.backupCodeSet.create({ data: { userId, salt, state: "shown", codes } })).id;
}

/** Makes this set the user's only one. */
export async function markSetSaved(tx: Transaction, userId: string, id: string): Promise<Outcome<"codes-replaced">> {
  const { count } = await tx.db.backupCodeSet.updateMany({
    where: { id, userId, state: "shown" },
    data: { state: "saved" },
  });
  if (count === 0) return refused("codes-replaced");
  await tx.db.backupCodeSet.deleteMany({ where: { userId, id: { not: id } } });
  return accepted();
}

/** The saved codes stop working now. The set's row stays until a new one is saved, to show that this is a renewal. */
export async function retireSavedSet(tx: Transaction, userId: string): Promise<void> {
  await tx.db.backupCode.deleteMany({ where: { set: { userId, state: "saved" } } });
  await tx.db.backupCodeSet.updateMany({ where: { userId, state: "saved" }, data: { state: "retired" } });
}

/** What the set that is about to be saved takes the place of. An import's stand-in for codes kept elsewhere has no salt. */
export async function predecessorOf(ctx: Context, userId: string): Promise<"nothing" | "an import" | "saved codes"> {
  const retired = await ctx.db.backupCodeSet.findFirst({ where: { userId, state: "retired" } });
  return !retired ? "nothing" : retired.salt ? "saved codes" : "an import";
}

export async function hasShownSet(ctx: Context, userId: string): Promise<boolean> {
  return (await ctx.db.backupCodeSet.count({ where: { userId, state: "shown" } })) > 0;
}

export async function removeBackupCodes(tx: Transaction, userId: string): Promise<void> {
  await tx.db.backupCodeSet.deleteMany({ where: { userId } });
}

/** Whether the user has acknowledged a set. */
export function codesSavedSql(user: Alias): Sql {
  return sqltag`EXISTS (SELECT 1 FROM "BackupCodeSet" WHERE "userId" = ${column(user, "id")} AND state = 'saved')`;
}

export async function hasSavedSet(ctx: Context, userId: string): Promise<boolean> {
  return (await ctx.db.backupCodeSet.count({ where: { userId, state: "saved" } })) > 0;
}

/** The set whose codes work: the saved one or, for someone who never acknowledged one, the last shown. */
export function activeSet(ctx: Context, userId: string): Promise<BackupCodeSet | null> {
  return ctx.db.backupCodeSet.findFirst({
    where: { userId, state: { not: "retired" } },
    orderBy: { position: "desc" },
  });
}

export async function backupCodesLeft(ctx: Context, userId: string): Promise<number> {
  const [row] = await selectRows<{ count: number }>(
    ctx,
    sqltag`SELECT count(*)::int FROM ${unusedCodesSql(sqltag`${userId}`)}`,
  );
  return row?.count ?? 0;
}

export function hasCodesSql(user: Alias): Sql {
  return sqltag`EXISTS (SELECT 1 FROM ${unusedCodesSql(column(user, "id"))})`;
}

/** Those of `activeSet`. */
function unusedCodesSql(userId: Sql): Sql {
  return sqltag`"BackupCode" WHERE "usedAt" IS NULL AND "setId" =
    (SELECT id FROM "BackupCodeSet" WHERE "userId" = ${userId} AND state <> 'retired' ORDER BY position DESC LIMIT 1)`;
}

export async function spendBackupCode(
  tx: Transaction,
  setId: string,
  hash: string,
): Promise<Outcome<"backup-code-wrong" | "backup-code-used">> {
  const { count } = await tx.db.backupCode.updateMany({
    where: { setId, hash, usedAt: null },
    data: { usedAt: tx.clock() },
  });
  if (count === 1) return accepted();
  return refused((await tx.db.backupCode.count({ where: { setId, hash } })) ? "backup-code-used" : "backup-code-wrong");
}
