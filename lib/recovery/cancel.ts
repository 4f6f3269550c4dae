import { onAccount, withLink } from "@/lib/accounts/lock";
import type { Subject } from "@/lib/audit/events";
import { createLink, peekLink, voidLinks } from "@/lib/links/links";
import type { MailLink } from "@/lib/mail/message";
import { announce, sendNotice } from "@/lib/mail/notices";
import { DAY } from "@/lib/platform/clock";
import type { Context, Transaction } from "@/lib/platform/context";
import { accepted, refused, type Outcome } from "@/lib/platform/outcome";
import { cancelledNotice, type CancelReason } from "./mails";

/** Outlasts the longest review followed by the longest wait. It goes when they end. */
const CANCEL_LINK_MS = 90 * DAY;

export async function cancelLink(tx: Transaction, { id, email }: Subject): Promise<MailLink> {
  const url = await createLink(tx, { purpose: "cancel-recovery", userId: id, email, lifetimeMs: CANCEL_LINK_MS });
  return { label: "Cancel the recovery", url };
}

/**
 * Ends whatever is open: a wait, a review with its document, an override, their links, and a grant to enrol that is not yet used.
 * True if any of the three was open. The caller holds the account's lock.
 */
export async function cancelRecovery(tx: Transaction, user: Subject, reason: CancelReason): Promise<boolean> {
  // One statement, because every sign-in with a second factor runs it.
  const ended = await tx.db.$queryRaw<{ contactEmail: string | null }[]>`
    WITH waits AS (DELETE FROM "Recovery" WHERE "userId" = ${user.id} RETURNING "contactEmail"),
      reviews AS (DELETE FROM "Review" WHERE "userId" = ${user.id} RETURNING "contactEmail", "confirmedAt"),
      overrides AS (DELETE FROM "Override" WHERE "userId" = ${user.id} RETURNING id),
      requests AS (DELETE FROM "Link" WHERE "userId" = ${user.id} AND purpose = 'start-recovery')
    SELECT "contactEmail" FROM waits
    UNION ALL SELECT NULL FROM overrides
    UNION ALL SELECT CASE WHEN "confirmedAt" IS NOT NULL THEN "contactEmail" END FROM reviews`;
  if (ended.length === 0) return false;

  await voidLinks(tx, user.id, ["cancel-recovery", "finish-recovery", "confirm-review"]);
  const notice = cancelledNotice(tx.config, reason);
  await announce(tx, user, notice);
  // The contact may be the thief, who is not to learn where the owner is.
  const began = { at: tx.clock(), origin: tx.config.APP_NAME };
  for (const { contactEmail } of ended) if (contactEmail) await sendNotice(tx, contactEmail, { ...notice, began });
  return true;
}

export async function cancelByLink(ctx: Context, token: string): Promise<Outcome<"link-dead" | "nothing-to-cancel">> {
  return withLink(ctx, await peekLink(ctx, "cancel-recovery", token), async (tx, user) =>
    (await cancelRecovery(tx, user, "by-hand")) ? accepted() : refused("nothing-to-cancel"),
  );
}

/** For a caller who has been shown to speak for the account: a session, a browser that it knows, or an operator. */
export function cancelFor(ctx: Context, userId: string): Promise<Outcome<"no-such-user" | "nothing-to-cancel">> {
  return onAccount(ctx, userId, async (tx, user) =>
    (await cancelRecovery(tx, user, "by-hand")) ? accepted() : refused("nothing-to-cancel"),
  );
}
