import { isInDoubt, markContested } from "@/lib/accounts/address/contest";
import { addressesOnRecord } from "@/lib/accounts/address/displaced";
import { announce } from "@/lib/accounts/announce";
import { peekLink, voidLinks } from "@/lib/accounts/links";
import { onAccount, withLink } from "@/lib/accounts/lock";
import type { Subject } from "@/lib/platform/audit/events";
import type { Context, Transaction } from "@/lib/platform/context";
import { selectRows } from "@/lib/platform/database/direct";
import { namedWrites } from "@/lib/platform/database/writes";
import { sendNotice, withoutOrigin } from "@/lib/platform/mail/notices";
import { accepted, refused, type Outcome } from "@/lib/platform/outcome";
import { cancelledNotice, type CancelReason } from "./mails";

import { join, sqltag, type Sql } from "@prisma/client/runtime/client";

/**
 * Ends whatever is open: a wait, a review with its document, an override, their links, and a session that has redeemed it but not yet enrolled.
 * True if any of the three was open. The caller holds the account's lock.
 */
export async function cancelRecovery(
  tx: Transaction,
  user: Subject,
  reason: CancelReason,
  ...alongside: Sql[]
): Promise<boolean> {
  const waits = sqltag`waits AS (DELETE FROM "Recovery" WHERE "userId" = ${user.id} RETURNING "contactEmail")`;
  // One statement, because every sign-in with a second factor runs it.
  const ended = await selectRows<{ contactEmail: string | null }>(
    tx,
    sqltag`
    WITH ${join([...namedWrites(alongside), waits])},
      reviews AS (DELETE FROM "Review" WHERE "userId" = ${user.id} RETURNING "contactEmail", "confirmedAt"),
      overrides AS (DELETE FROM "Override" WHERE "userId" = ${user.id} RETURNING id),
      requests AS (DELETE FROM "Link" WHERE "userId" = ${user.id} AND purpose = 'start-recovery')
    SELECT "contactEmail" FROM waits
    UNION ALL SELECT NULL FROM overrides
    UNION ALL SELECT CASE WHEN "confirmedAt" IS NOT NULL THEN "contactEmail" END FROM reviews`,
  );
  if (ended.length === 0) return false;

  await voidLinks(tx, user.id, ["cancel-recovery", "finish-recovery", "confirm-review"]);
  const notice = cancelledNotice(reason);
  await announce(tx, user, notice);
  for (const { contactEmail } of ended)
    if (contactEmail) await sendNotice(tx, user, withoutOrigin(tx, notice), contactEmail);
  return true;
}

/** From an address that lost the account to an undo, a cancellation also contests it. Otherwise the recovery could simply be begun again. */
export async function cancelByLink(
  ctx: Context,
  token: string,
): Promise<Outcome<"link-dead" | "nothing-to-cancel", { email: string }>> {
  return withLink(ctx, await peekLink(ctx, "cancel-recovery", token), async (tx, user, { email }) => {
    const displaced = (await addressesOnRecord(tx, user)).includes(email);
    return (await object(tx, user, displaced)) ? accepted({ email }) : refused("nothing-to-cancel");
  });
}

export async function contestByLink(ctx: Context, token: string): Promise<Outcome<"link-dead", { email: string }>> {
  return withLink(ctx, await peekLink(ctx, "contest-email", token), async (tx, user, { email }) => {
    if (!(await addressesOnRecord(tx, user)).includes(email)) return refused("link-dead");
    await object(tx, user, true);
    return accepted({ email });
  });
}

/** For a browser that the account has used. After an undo, it may be on either side. */
export function cancelFromKnownBrowser(
  ctx: Context,
  userId: string,
): Promise<Outcome<"no-such-user" | "nothing-to-cancel">> {
  return onAccount(ctx, userId, async (tx, user) => {
    if (!(await cancelRecovery(tx, user, "by-hand"))) return refused("nothing-to-cancel");
    if (await isInDoubt(tx, user)) await markContested(tx, user);
    return accepted();
  });
}

/** True if a recovery was open. */
async function object(tx: Transaction, user: Subject, contesting: boolean): Promise<boolean> {
  const cancelled = await cancelRecovery(tx, user, "by-hand");
  if (contesting) await markContested(tx, user);
  return cancelled;
}

/** For a caller who has been shown to speak for the account: a full session, or an operator. */
export function cancelFor(ctx: Context, userId: string): Promise<Outcome<"no-such-user" | "nothing-to-cancel">> {
  return onAccount(ctx, userId, async (tx, user) =>
    (await cancelRecovery(tx, user, "by-hand")) ? accepted() : refused("nothing-to-cancel"),
  );
}
