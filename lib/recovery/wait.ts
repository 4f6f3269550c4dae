import { keepTelling } from "@/lib/accounts/address/displaced";
import { announce } from "@/lib/accounts/announce";
import { createLink, ownDestination, voidLinks } from "@/lib/accounts/links";
import { onAccount } from "@/lib/accounts/lock";
import type { EventDetail, Subject } from "@/lib/platform/audit/events";
import { originOf } from "@/lib/platform/audit/origin";
import { after, DAY } from "@/lib/platform/clock";
import type { Context, Transaction } from "@/lib/platform/context";
import type { Recovery, User } from "@/lib/platform/generated/client";
import { say } from "@/lib/platform/language/phrase";
import { type Notice, sendNotice } from "@/lib/platform/mail/notices";
import { endedNotice, halfwayNotice, readyNotice, startedNotice } from "./mails";
import type { Via } from "./rules";
import { mailsLink, waitEnding } from "./status";

export const FINISH_WITHIN_MS = DAY;

export interface NewWait {
  via: Via;
  waitMs: number;
  contactEmail?: string;
  /** Who asked, if not the client of this request. */
  origin?: string;
  destination?: string | null;
  detail?: EventDetail;
}

/** Replaces any wait that is running. The old factors keep working throughout. The caller holds the account's lock. */
export async function startWait(
  tx: Transaction,
  user: User,
  { via, waitMs, contactEmail, origin = originOf(tx), destination = ownDestination(tx), detail }: NewWait,
): Promise<Recovery> {
  const now = tx.clock();
  await abandonWait(tx, user);
  await keepTelling(tx, user.id, after(now, waitMs + 2 * FINISH_WITHIN_MS));
  const recovery = await tx.db.recovery.create({
    data: {
      userId: user.id,
      via,
      origin,
      contactEmail: contactEmail === user.email ? null : contactEmail,
      destination,
      startedAt: now,
      remindAt: after(now, waitMs / 2),
      readyAt: after(now, waitMs),
    },
  });
  const notice = { ...startedNotice(recovery), detail: { via, ...detail } };
  await announce(tx, user, notice);
  await tellContact(tx, user, recovery.contactEmail, notice);
  return recovery;
}

/** Starts the 24 hours in which the recovery can be finished. Called again, it keeps the first deadline. */
export async function endWait(tx: Transaction, recovery: Recovery): Promise<Recovery & { expiresAt: Date }> {
  const data = { remindAt: null, expiresAt: recovery.expiresAt ?? after(tx.clock(), FINISH_WITHIN_MS) };
  await tx.db.recovery.update({ where: { id: recovery.id }, data });
  return { ...recovery, ...data };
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
      destination: recovery.destination,
    }),
  };
}

export async function mailFinishLink(tx: Transaction, user: User, waited: Recovery): Promise<void> {
  const { url, recovery } = await openFinishLink(tx, user, waited);
  const notice = readyNotice(recovery);
  const action = { label: say("mail.recovery-ready.action"), url };
  await announce(tx, user, { ...notice, action: recovery.contactEmail ? undefined : action });
  await tellContact(tx, user, recovery.contactEmail, { ...notice, action });
}

/** The address that a review or a reset would move the account to hears how it goes, but has no say. */
export async function tellContact(
  tx: Transaction,
  user: Subject,
  contact: string | null,
  notice: Notice,
): Promise<void> {
  if (contact) await sendNotice(tx, user, { ...notice, ifNotYou: say("mail.not-you.ignore") }, contact);
}

/** Sends the notices that have fallen due. It reads only rows, so a wait outlasts any restart. */
export async function advanceRecoveries(ctx: Context): Promise<void> {
  for (const { user: seen, ...waiting } of await ctx.db.recovery.findMany({ include: { user: true } })) {
    if (!(await dueStep(ctx, seen, waiting))) continue;
    await onAccount(ctx, seen.id, async (tx, user) => {
      const recovery = await tx.db.recovery.findUnique({ where: { id: waiting.id } });
      if (recovery) await advance(tx, user, recovery);
    });
  }
}

async function dueStep(
  ctx: Context,
  user: User,
  recovery: Recovery,
): Promise<"over" | "ready" | "halfway" | undefined> {
  const { remindAt, readyAt, expiresAt } = recovery;
  if (await waitEnding(ctx, user, recovery)) return "over";
  if (readyAt <= ctx.clock() && !expiresAt) return "ready";
  return remindAt && remindAt <= ctx.clock() ? "halfway" : undefined;
}

async function advance(tx: Transaction, user: User, recovery: Recovery): Promise<void> {
  switch (await dueStep(tx, user, recovery)) {
    case "over":
      return abandonWait(tx, user);
    case "ready":
      return mailsLink(recovery)
        ? mailFinishLink(tx, user, recovery)
        : announce(tx, user, readyNotice(await endWait(tx, recovery)));
    case "halfway":
      await tx.db.recovery.update({ where: { id: recovery.id }, data: { remindAt: null } });
      return announce(tx, user, halfwayNotice(recovery));
  }
}

/** Removes a wait that is over or is being replaced, and tells all who were counting on it. */
async function abandonWait(tx: Transaction, user: User): Promise<void> {
  const recovery = await tx.db.recovery.findUnique({ where: { userId: user.id } });
  const ending = recovery && ((await waitEnding(tx, user, recovery)) ?? "replaced");
  await dropWait(tx, user.id);
  if (!ending) return;
  const notice = endedNotice(tx.config, recovery, ending);
  await announce(tx, user, notice);
  await tellContact(tx, user, recovery.contactEmail, notice);
}

export async function dropWait(tx: Transaction, userId: string): Promise<void> {
  await tx.db.recovery.deleteMany({ where: { userId } });
  await voidLinks(tx, userId, ["start-recovery", "finish-recovery"]);
}
