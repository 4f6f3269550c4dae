import { onAccount } from "@/lib/accounts/lock";
import { recordEvent } from "@/lib/audit/events";
import { announce, sendNotice } from "@/lib/mail/notices";
import { transaction, type Context } from "@/lib/platform/context";
import type { Prisma, User } from "@/lib/platform/generated/client";
import { accepted, refused, type Outcome } from "@/lib/platform/outcome";
import { LONGEST_NOTE, note } from "@/lib/platform/text";
import { parseReason } from "@/lib/recovery/reason";
import { reviewDeclinedNotice } from "@/lib/recovery/review-mails";
import { documentOwner, oldestKeptFiling } from "@/lib/recovery/reviews";
import { recoveryRules } from "@/lib/recovery/rules";
import type { ReviewSummary } from "@/lib/recovery/status";
import { startWait } from "@/lib/recovery/wait";

export type QueuedReview = ReviewSummary & { user: User };

const withUser = { omit: { sealedDocument: true }, include: { user: true } } as const;

function inQueue(ctx: Context): Prisma.ReviewWhereInput {
  return { confirmedAt: { not: null }, filedAt: { gt: oldestKeptFiling(ctx) } };
}

/** Oldest first. */
export function reviewQueue(ctx: Context): Promise<QueuedReview[]> {
  return ctx.db.review.findMany({ where: inQueue(ctx), orderBy: { filedAt: "asc" }, take: 200, ...withUser });
}

export function findReview(ctx: Context, id: string): Promise<QueuedReview | null> {
  return ctx.db.review.findFirst({ where: { id, ...inQueue(ctx) }, ...withUser });
}

export function openDocument(
  ctx: Context,
  id: string,
): Promise<{ type: string; bytes: Buffer<ArrayBuffer> } | undefined> {
  return transaction(ctx, async (tx) => {
    const review = await tx.db.review.findFirst({ where: { id, ...inQueue(tx) }, include: { user: true } });
    if (!review) return undefined;
    await recordEvent(tx, review.user, "review.viewed");
    return { type: review.documentType, bytes: tx.keyring.open(review.sealedDocument, documentOwner(review)) };
  });
}

export interface Decision {
  approve: boolean;
  reason: string;
  /** What was checked besides the ID. Approval needs it when the account has no legal name on record. */
  otherChecks: string;
}

export async function decideReview(
  ctx: Context,
  id: string,
  decision: Decision,
): Promise<
  Outcome<"review-gone" | "reason-unusable" | "other-checks-unusable" | "recovery-path-closed" | "no-such-user">
> {
  const review = await findReview(ctx, id);
  if (!review) return refused("review-gone");
  const given = parseReason(decision.reason);
  if (!given.ok) return given;
  const otherChecks = note(decision.otherChecks);
  if (otherChecks.length > LONGEST_NOTE) return refused("other-checks-unusable");
  const detail = { reason: given.reason, otherChecks, contact: review.contactEmail };

  return onAccount(ctx, review.userId, async (tx, user) => {
    const { byEmail, waitMs } = await recoveryRules(tx, user);
    if (decision.approve && !user.legalName && !otherChecks) return refused("other-checks-unusable");
    // The rules that close recovery by mail to this account close reviews too, and may have changed since the filing.
    if (decision.approve && !byEmail) return refused("recovery-path-closed");
    if ((await tx.db.review.deleteMany({ where: { id } })).count === 0) return refused("review-gone");

    if (decision.approve) {
      await recordEvent(tx, user, "review.approved", detail);
      await startWait(tx, user, { via: "review", waitMs, contactEmail: review.contactEmail, origin: review.origin });
    } else {
      const notice = reviewDeclinedNotice(tx.config, review, given.reason);
      await announce(tx, user, { ...notice, detail });
      await sendNotice(tx, review.contactEmail, { ...notice, ifNotYou: "ignore this mail." });
    }
    return accepted();
  });
}
