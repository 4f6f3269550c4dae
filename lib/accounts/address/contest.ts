import type { Subject } from "@/lib/platform/audit/events";
import type { Transaction } from "@/lib/platform/context";
import { withoutOrigin } from "@/lib/platform/mail/notices";
import { queueMail } from "@/lib/platform/mail/queue";
import { announce } from "../announce";
import { operatorAddresses } from "../disabled";
import { contestedNotice, contestWaitingMail } from "../mails";

/**
 * From here on only an operator decides whose the account is: its address can't be changed, and it can't be recovered
 * by mail. Its password and factors keep working. The caller holds the account's lock.
 */
export async function markContested(tx: Transaction, user: Subject): Promise<void> {
  const { count } = await tx.db.user.updateMany({
    where: { id: user.id, contestedAt: null },
    data: { contestedAt: tx.clock() },
  });
  if (count === 0) return;
  await announce(tx, user, withoutOrigin(tx, contestedNotice(tx.config)));
  await queueMail(tx, await operatorAddresses(tx), contestWaitingMail(tx.config, user));
}
