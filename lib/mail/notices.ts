import { recordEvent, type EventDetail, type EventType, type Subject } from "@/lib/audit/events";
import type { Context, Transaction } from "@/lib/platform/context";
import { describeDevice } from "@/lib/platform/device";
import { formatUtc } from "@/lib/platform/format";
import type { Message } from "./message";
import { queueMail } from "./queue";

/** A security change as its owner hears of it. */
export interface Notice extends Omit<Message, "facts" | "closing"> {
  event: EventType;
  detail?: EventDetail;
  /** Completes the sentence "If this wasn't you, …". */
  ifNotYou: string;
  /** When and where the matter began, if not in this request. */
  began?: { at: Date; origin: string };
}

/** Audits a change and tells its owner, in the transaction that makes the change. */
export async function announce(tx: Transaction, user: Subject, notice: Notice): Promise<void> {
  await recordEvent(tx, user, notice.event, notice.detail);
  await sendNotice(tx, user.email, notice);
}

/** For a further recipient of a notice. */
export async function sendNotice(tx: Transaction, recipient: string, notice: Notice): Promise<void> {
  const { subject, paragraphs, action, escape, ifNotYou, began = { at: tx.clock(), origin: originOf(tx) } } = notice;
  const facts = { When: formatUtc(began.at), From: began.origin };
  await queueMail(tx, recipient, {
    subject,
    paragraphs,
    action,
    facts,
    closing: [`If this wasn't you, ${ifNotYou}`],
    escape,
  });
}

export function originOf({ client: { actor, address, userAgent } }: Context): string {
  return actor ?? `${describeDevice(userAgent)}, ${address ?? "unknown address"}`;
}
