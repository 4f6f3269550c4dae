import type { Subject } from "@/lib/platform/audit/events";
import { DAY, after, before } from "@/lib/platform/clock";
import type { Context, Transaction } from "@/lib/platform/context";
import type { Prisma } from "@/lib/platform/generated/client";

// Whoever undoes a change of address may be the owner, or a thief in the owner's old mailbox. Nothing here can tell
// which, so the address that loses the account goes on hearing of it for a while.

const TOLD_MS = 7 * DAY;
/** How much longer an operator can still hand the account to it. */
const ON_RECORD_MS = 90 * DAY;

export async function displace(tx: Transaction, userId: string, emails: string[]): Promise<void> {
  const toldUntil = after(tx.clock(), TOLD_MS);
  await tx.db.displacedAddress.deleteMany({ where: { userId, email: { in: emails } } });
  await tx.db.displacedAddress.createMany({
    data: emails.map((email) => ({ userId, email, toldUntil })),
    skipDuplicates: true,
  });
}

/** Those still told: for a week, and for as long as the account is contested. */
export function addressesToTell(ctx: Context, user: Subject): Promise<string[]> {
  return addressesOf(ctx, user, { OR: [{ toldUntil: { gt: ctx.clock() } }, { user: { contestedAt: { not: null } } }] });
}

export function addressesOnRecord(ctx: Context, user: Subject): Promise<string[]> {
  return addressesOf(ctx, user, {});
}

async function addressesOf(
  ctx: Context,
  { id, email }: Subject,
  where: Prisma.DisplacedAddressWhereInput,
): Promise<string[]> {
  const rows = await ctx.db.displacedAddress.findMany({
    where: { userId: id, email: { not: email }, ...where },
    orderBy: { email: "asc" },
  });
  return rows.map((row) => row.email);
}

/** Every other address that may be the owner's: those on record, and those that can still undo a change. */
export async function otherClaims(ctx: Context, user: Subject): Promise<string[]> {
  const undoers = await ctx.db.link.findMany({
    where: { userId: user.id, purpose: "undo-email", email: { not: user.email }, expiresAt: { gt: ctx.clock() } },
  });
  return [...new Set([...(await addressesOnRecord(ctx, user)), ...undoers.map(({ email }) => email)])];
}

/** A recovery that begins within the week is followed to its end. */
export async function keepTelling(tx: Transaction, userId: string, until: Date): Promise<void> {
  await tx.db.displacedAddress.updateMany({
    where: { userId, toldUntil: { gt: tx.clock(), lt: until } },
    data: { toldUntil: until },
  });
}

export async function sweepDisplacedAddresses(ctx: Context): Promise<void> {
  await ctx.db.displacedAddress.deleteMany({
    where: { toldUntil: { lte: before(ctx.clock(), ON_RECORD_MS) }, user: { contestedAt: null } },
  });
}
