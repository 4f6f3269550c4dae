import { isAnothersAddress } from "@/lib/accounts/address";
import { parseEmail } from "@/lib/accounts/email";
import { asSession, onAccount, withLink } from "@/lib/accounts/lock";
import { recordEvent } from "@/lib/audit/events";
import { admitLinkRequest, createLink, peekLink, voidLinks } from "@/lib/links/links";
import { announce, originOf, sendNotice } from "@/lib/mail/notices";
import { queueMail } from "@/lib/mail/queue";
import { takeAllowance } from "@/lib/platform/allowance";
import { before, DAY } from "@/lib/platform/clock";
import type { Context } from "@/lib/platform/context";
import type { Review } from "@/lib/platform/generated/client";
import { accepted, refused, type Outcome } from "@/lib/platform/outcome";
import { LONGEST_NOTE, note } from "@/lib/platform/text";
import type { Session } from "@/lib/sessions/sessions";
import { randomUUID } from "node:crypto";
import { cancelLink } from "./cancel";
import { documentType, type DocumentRefusal } from "./document";
import { confirmContactMail, reviewFiledNotice, reviewLapsedNotice, reviewWaitingMail } from "./review-mails";
import { recoveryRules } from "./rules";
import { recoveryStatus } from "./status";

export const REVIEW_DAYS = 30;

export interface ReviewForm {
  contactEmail: string;
  statement: string;
  document: Uint8Array;
}

type FilingRefusal =
  | DocumentRefusal
  | "email-malformed"
  | "statement-unusable"
  | "recovery-path-closed"
  | "recovery-running"
  | "too-many-mails"
  | "too-many-reviews"
  | "session-ended";

/** Takes a pending session. A filing whose contact address is not yet confirmed is replaced, so a typo can be mended. */
export async function fileReview(ctx: Context, pending: Session, form: ReviewForm): Promise<Outcome<FilingRefusal>> {
  const contact = parseEmail(form.contactEmail);
  if (!contact.ok) return contact;
  const statement = note(form.statement);
  if (!statement || statement.length > LONGEST_NOTE) return refused("statement-unusable");
  const document = documentType(form.document);
  if (!document.ok) return document;

  return asSession(ctx, pending, async (tx, user) => {
    if (!(await recoveryRules(tx, user)).byReview) return refused("recovery-path-closed");
    const open = await recoveryStatus(tx, user.id);
    if (open.review?.confirmedAt) return refused("recovery-running");
    const allowed = await takeAllowance(tx, { name: `reviews:${user.id}`, limit: 5, windowMs: DAY });
    if (!allowed.ok) return refused("too-many-reviews", allowed);
    const admitted = await admitLinkRequest(tx, "confirm-review", contact.email);
    if (!admitted.ok) return admitted;

    await tx.db.review.deleteMany({ where: { userId: user.id } });
    await voidLinks(tx, user.id, ["confirm-review"]);
    const review = {
      id: randomUUID(),
      userId: user.id,
      contactEmail: contact.email,
      statement,
      origin: originOf(tx),
      filedAt: tx.clock(),
    };
    const sealedDocument = tx.keyring.seal(form.document, documentOwner(review));
    await tx.db.review.createMany({ data: { ...review, documentType: document.type, sealedDocument } });

    const url = await createLink(tx, { purpose: "confirm-review", userId: user.id, email: contact.email });
    await queueMail(tx, contact.email, confirmContactMail(tx.config, url));
    await announce(tx, user, { ...reviewFiledNotice(tx.config, contact.email), escape: await cancelLink(tx, user) });
    return accepted();
  });
}

export async function confirmReview(ctx: Context, token: string): Promise<Outcome<"link-dead" | "address-taken">> {
  return withLink(ctx, await peekLink(ctx, "confirm-review", token), async (tx, user, { email }) => {
    if (await isAnothersAddress(tx, email, user.id)) return refused("address-taken");
    const { count } = await tx.db.review.updateMany({
      where: { userId: user.id, contactEmail: email },
      data: { confirmedAt: tx.clock() },
    });
    if (count === 0) return refused("link-dead");

    await recordEvent(tx, user, "review.confirmed", { contact: email });
    for (const operator of await tx.db.user.findMany({ where: { operator: true, disabledAt: null } })) {
      await queueMail(tx, operator.email, reviewWaitingMail(tx.config));
    }
    return accepted();
  });
}

export function oldestKeptFiling(ctx: Context): Date {
  return before(ctx.clock(), REVIEW_DAYS * DAY);
}

/** Deletes reviews that nobody decided in 30 days, and after a day those whose contact address was never confirmed. */
export async function sweepReviews(ctx: Context): Promise<void> {
  const stale = [
    { filedAt: { lte: oldestKeptFiling(ctx) } },
    { confirmedAt: null, filedAt: { lte: before(ctx.clock(), DAY) } },
  ];
  for (const review of await ctx.db.review.findMany({ where: { OR: stale }, omit: { sealedDocument: true } })) {
    await onAccount(ctx, review.userId, async (tx, user) => {
      if ((await tx.db.review.deleteMany({ where: { id: review.id } })).count === 0) return;
      const notice = reviewLapsedNotice(tx.config, review);
      await announce(tx, user, notice);
      if (review.confirmedAt) await sendNotice(tx, review.contactEmail, notice);
    });
  }
}

export function documentOwner({ id, userId }: Pick<Review, "id" | "userId">): string {
  return `review:${userId}:${id}`;
}
