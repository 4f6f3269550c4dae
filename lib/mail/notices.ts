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
}

/** Audits a change and tells its owner, in the transaction that makes the change. */
export async function announce(tx: Transaction, user: Subject, notice: Notice): Promise<void> {
  await recordEvent(tx, user, notice.event, notice.detail);
  await queueMail(tx, user.email, noticeMessage(tx, notice));
}

function noticeMessage(ctx: Context, { subject, paragraphs, action, ifNotYou }: Notice): Message {
  const { address, userAgent } = ctx.client;
  const facts = { When: formatUtc(ctx.clock()), From: `${describeDevice(userAgent)}, ${address ?? "unknown address"}` };
  return { subject, paragraphs, action, facts, closing: [`If this wasn't you, ${ifNotYou}`] };
}
