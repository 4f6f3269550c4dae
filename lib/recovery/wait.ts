import { onAccount } from "@/lib/accounts/lock";
import type { EventDetail } from "@/lib/audit/events";
import { createLink, voidLinks } from "@/lib/links/links";
import { announce, originOf, sendNotice } from "@/lib/mail/notices";
import { after, DAY } from "@/lib/platform/clock";
import type { Context, Transaction } from "@/lib/platform/context";
import type { Recovery, User } from "@/lib/platform/generated/client";
import { cancelLink } from "./cancel";
import { halfwayNotice, lapsedNotice, readyNotice, startedNotice } from "./mails";
import { isOver, mailsLink, openRecovery } from "./status";

export const FINISH_WITHIN_MS = DAY;

export interface NewWait {
  via: "email" | "review" | "team" | "operator" | "command";
  waitMs: number;
  contactEmail?: string;
  /** Who asked, if not the client of this request. */
  origin?: string;
  detail?: EventDetail;
}

/** Replaces any wait that is running. The old factors keep working throughout. The caller holds the account's lock. */
export async function startWait(
  tx: Transaction,
  user: User,
  { via, waitMs, contactEmail, origin = originOf(tx), detail }: NewWait,
): Promise<Recovery> {
  const now = tx.clock();
  await dropWait(tx, user.id);
  const recovery = await tx.db.recovery.create({
    data: {
      userId: user.id,
      via,
      origin,
      contactEmail: contactEmail === user.email ? null : contactEmail,
      startedAt: now,
      remindAt: after(now, waitMs / 2),
      readyAt: after(now, waitMs),
    },
  });
  const notice = { ...startedNotice(tx.config, recovery), detail: { via, ...detail } };
  await announce(tx, user, { ...notice, escape: await cancelLink(tx, user) });
  if (recovery.contactEmail) await sendNotice(tx, recovery.contactEmail, { ...notice, ifNotYou: "ignore this mail." });
  return recovery;
}

/** Starts the 24 hours in which the recovery can be finished. Called again, it keeps the first deadline. */
export async function endWait(tx: Transaction, recovery: Recovery): Promise<Recovery & { expiresAt: Date }> {
  const data = { remindAt: null, expiresAt: recovery.expiresAt ?? after(tx.clock(), FINISH_WITHIN_MS) };
  await tx.db.recovery.update({ where: { id: recovery.id }, data });
  return { ...recovery, ...data };
}

async function announceReady(tx: Transaction, user: User, waited: Recovery): Promise<void> {
  await announce(tx, user, {
    ...readyNotice(tx.config, await endWait(tx, waited)),
    escape: await cancelLink(tx, user),
  });
}

/** Ends the wait and gives the link that finishes the recovery. */
export async function openFinishLink(
  tx: Transaction,
  user: User,
  waited: Recovery,
): Promise<{ url: string; recovery: Recovery }> {
  const recovery = await endWait(tx, waited);
  await voidLinks(tx, user.id, ["finish-recovery"]);
  const lifetimeMs = recovery.expiresAt.getTime() - tx.clock().getTime();
  return {
    recovery,
    url: await createLink(tx, {
      purpose: "finish-recovery",
      userId: user.id,
      email: recovery.contactEmail ?? user.email,
      lifetimeMs,
    }),
  };
}

export async function mailFinishLink(tx: Transaction, user: User, waited: Recovery): Promise<void> {
  const { url, recovery } = await openFinishLink(tx, user, waited);
  const notice = readyNotice(tx.config, recovery);
  const action = { label: "Finish the recovery", url };
  await announce(tx, user, {
    ...notice,
    action: recovery.contactEmail ? undefined : action,
    escape: await cancelLink(tx, user),
  });
  if (recovery.contactEmail)
    await sendNotice(tx, recovery.contactEmail, { ...notice, action, ifNotYou: "ignore this mail." });
}

/** Sends the notices that have fallen due. It reads only rows, so a wait outlasts any restart. */
export async function advanceRecoveries(ctx: Context): Promise<void> {
  const passed = { lte: ctx.clock() };
  const due = { OR: [{ remindAt: passed }, { readyAt: passed, expiresAt: null }, isOver(ctx)] };
  for (const { id, userId } of await ctx.db.recovery.findMany({ where: due })) {
    await onAccount(ctx, userId, async (tx, user) => {
      const recovery = await tx.db.recovery.findFirst({ where: { id, ...due } });
      if (recovery) await advance(tx, user, recovery);
    });
  }
}

async function advance(tx: Transaction, user: User, recovery: Recovery): Promise<void> {
  if (!(await openRecovery(tx, user.id))) {
    await dropWait(tx, user.id);
    await announce(tx, user, lapsedNotice(tx.config, recovery));
  } else if (recovery.readyAt <= tx.clock()) {
    await (mailsLink(recovery) ? mailFinishLink(tx, user, recovery) : announceReady(tx, user, recovery));
  } else {
    await tx.db.recovery.update({ where: { id: recovery.id }, data: { remindAt: null } });
    await announce(tx, user, { ...halfwayNotice(tx.config, recovery), escape: await cancelLink(tx, user) });
  }
}

export async function dropWait(tx: Transaction, userId: string): Promise<void> {
  await tx.db.recovery.deleteMany({ where: { userId } });
  await voidLinks(tx, userId, ["start-recovery", "finish-recovery"]);
}
