import { onAccount } from "@/lib/accounts/lock";
import type { EventDetail } from "@/lib/audit/events";
import { createLink, voidLinks } from "@/lib/links/links";
import { announce, originOf, sendNotice } from "@/lib/mail/notices";
import { after, DAY } from "@/lib/platform/clock";
import type { Context, Transaction } from "@/lib/platform/context";
import type { Recovery, User } from "@/lib/platform/generated/client";
import { cancelLink } from "./cancel";
import { halfwayNotice, lapsedNotice, readyNotice, startedNotice } from "./mails";

export const FINISH_WITHIN_MS = DAY;

export interface NewWait {
  via: "email" | "review" | "operator" | "command";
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

/** Ends the wait and gives the link that finishes the recovery. Asked for again, the link keeps the first one's deadline. */
export async function openFinishLink(
  tx: Transaction,
  user: User,
  { id, contactEmail, expiresAt }: Recovery,
): Promise<{ url: string; recovery: Recovery }> {
  const now = tx.clock();
  const deadline = expiresAt ?? after(now, FINISH_WITHIN_MS);
  const recovery = await tx.db.recovery.update({ where: { id }, data: { remindAt: null, expiresAt: deadline } });
  await voidLinks(tx, user.id, ["finish-recovery"]);
  const lifetimeMs = deadline.getTime() - now.getTime();
  return {
    recovery,
    url: await createLink(tx, {
      purpose: "finish-recovery",
      userId: user.id,
      email: contactEmail ?? user.email,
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
  const due = { OR: [{ remindAt: passed }, { readyAt: passed, expiresAt: null }, { expiresAt: passed }] };
  for (const { id, userId } of await ctx.db.recovery.findMany({ where: due })) {
    await onAccount(ctx, userId, async (tx, user) => {
      const recovery = await tx.db.recovery.findFirst({ where: { id, ...due } });
      if (recovery) await advance(tx, user, recovery);
    });
  }
}

async function advance(tx: Transaction, user: User, recovery: Recovery): Promise<void> {
  if (recovery.expiresAt) {
    await dropWait(tx, user.id);
    await announce(tx, user, lapsedNotice(tx.config, recovery));
  } else if (recovery.readyAt <= tx.clock()) {
    await mailFinishLink(tx, user, recovery);
  } else {
    await tx.db.recovery.update({ where: { id: recovery.id }, data: { remindAt: null } });
    await announce(tx, user, { ...halfwayNotice(tx.config, recovery), escape: await cancelLink(tx, user) });
  }
}

export async function dropWait(tx: Transaction, userId: string): Promise<void> {
  await tx.db.recovery.deleteMany({ where: { userId } });
  await voidLinks(tx, userId, ["start-recovery", "finish-recovery"]);
}
