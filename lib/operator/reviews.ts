import { announce } from "@/lib/accounts/announce";
import type { Unadministrable } from "@/lib/accounts/permissions";
import { administer } from "@/lib/accounts/permissions";
import { recordEvent } from "@/lib/platform/audit/events";
import { transaction, type Context } from "@/lib/platform/context";
import { pageAt, type Page } from "@/lib/platform/database/paging";
import type { Prisma, User } from "@/lib/platform/generated/client";
import { accepted, refused, type Outcome } from "@/lib/platform/outcome";
import { isOver, LONGEST_NOTE, note } from "@/lib/platform/text/typed";
import { parseReason } from "@/lib/recovery/reason";
import { reviewDeclinedNotice } from "@/lib/recovery/reviews/mails";
import { documentOwner, oldestKeptFiling } from "@/lib/recovery/reviews/reviews";
import { recoveryRules, reviewMayReplace } from "@/lib/recovery/rules";
import { openRecovery, type ReviewSummary } from "@/lib/recovery/status";
import { startWait, tellContact } from "@/lib/recovery/wait";

export type QueuedReview = ReviewSummary & { user: User };

const withUser = { omit: { sealedDocument: true }, include: { user: true } } as const;

function inQueue(ctx: Context): Prisma.ReviewWhereInput {
  return { confirmedAt: { not: null }, filedAt: { gt: oldestKeptFiling(ctx) } };
}

/** Oldest first. */
export function reviewQueue(ctx: Context, cursor?: string): Promise<Page<QueuedReview>> {
  return pageAt(cursor, (window) =>
    ctx.db.review.findMany({
      where: inQueue(ctx),
      orderBy: [{ filedAt: "asc" }, { id: "asc" }],
      ...window,
      ...withUser,
    }),
  );
}

export function countReviews(ctx: Context): Promise<number> {
  return ctx.db.review.count({ where: inQueue(ctx) });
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
  /** Needed to decline, since the applicant reads it. */
  reason: string;
  /** What was checked besides the ID. Approval needs it when the account has no legal name on record. */
  otherChecks: string;
}

export async function decideReview(
  ctx: Context,
  id: string,
  decision: Decision,
): Promise<
  Outcome<
    | "review-gone"
    | "reason-unusable"
    | "other-checks-unusable"
    | "recovery-path-closed"
    | "operator-decided"
    | Unadministrable
  >
> {
  const review = await findReview(ctx, id);
  if (!review) return refused("review-gone");
  const given = parseReason(decision.reason, decision.approve ? "optional" : "needed");
  if (!given.ok) return given;
  const otherChecks = note(decision.otherChecks);
  if (isOver(otherChecks, LONGEST_NOTE)) return refused("other-checks-unusable");
  const detail = { reason: given.reason, otherChecks, contact: review.contactEmail };

  return administer(ctx, "change", review.userId, async (tx, user) => {
    const { byReview, waitMs } = await recoveryRules(tx, user);
    if (decision.approve) {
      if (!user.legalName && !otherChecks) return refused("other-checks-unusable");
      if (!byReview) return refused("recovery-path-closed");
      const free = reviewMayReplace(await openRecovery(tx, user.id));
      if (!free.ok) return free;
    }
    if ((await tx.db.review.deleteMany({ where: { id } })).count === 0) return refused("review-gone");

    if (decision.approve) {
      await recordEvent(tx, user, "review.approved", detail);
      const { contactEmail, origin, destination } = review;
      await startWait(tx, user, { via: "review", waitMs, contactEmail, origin, destination });
    } else {
      const notice = reviewDeclinedNotice(tx.config, review, given.reason);
      await announce(tx, user, { ...notice, detail });
      await tellContact(tx, user, review.contactEmail, notice);
    }
    return accepted();
  });
}
