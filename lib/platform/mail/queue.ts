import type { QueuedMail } from "@/lib/platform/generated/client";
import { randomUUID } from "node:crypto";
import { before, DAY, MINUTE } from "../clock";
import type { Context, Transaction } from "../context";
import { addJob } from "../database/jobs";
import type { Message } from "./message";

/** The mail leaves if, and only if, the transaction commits. It waits encrypted, since it may hold a link. */
export async function queueMail(
  tx: Transaction,
  recipients: string | string[],
  message: Message,
  priority: "urgent" | "bulk" = "urgent",
): Promise<void> {
  const data = [recipients].flat().map((recipient) => {
    const id = randomUUID();
    const sealedMessage = tx.keyring.seal(Buffer.from(JSON.stringify(message)), mailOwner(id, recipient));
    return { id, recipient, subject: message.subject, sealedMessage, bulk: priority === "bulk", createdAt: tx.clock() };
  });
  await tx.db.queuedMail.createMany({ data });
  await addJob(
    tx,
    "send-mail",
    data.map(({ id }) => id),
    priority,
  );
}

export function openMessage(ctx: Context, mail: QueuedMail): Message {
  return JSON.parse(ctx.keyring.open(mail.sealedMessage, mailOwner(mail.id, mail.recipient)).toString());
}

/** A job's own retries slow to hours and then end. Renewing the job keeps waiting mail within a minute of leaving. */
export async function retryWaitingMail(ctx: Context): Promise<void> {
  const waiting = await ctx.db.queuedMail.findMany({
    where: { rejected: false, createdAt: { lte: before(ctx.clock(), MINUTE) } },
    orderBy: [{ bulk: "asc" }, { failures: "asc" }],
    select: { id: true, bulk: true },
    take: 500,
  });
  for (const { id, bulk } of waiting) await addJob(ctx, "send-mail", id, bulk ? "bulk" : "urgent");
}

export function mailOwner(id: string, recipient: string): string {
  return `mail:${id}:${recipient}`;
}

export async function sweepRejectedMail(ctx: Context): Promise<void> {
  await ctx.db.queuedMail.deleteMany({ where: { rejected: true, createdAt: { lte: before(ctx.clock(), 30 * DAY) } } });
}
