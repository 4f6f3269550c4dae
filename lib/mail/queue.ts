import { before, MINUTE } from "@/lib/platform/clock";
import type { Context, Transaction } from "@/lib/platform/context";
import type { QueuedMail } from "@/lib/platform/generated/client";
import { addJob } from "@/lib/platform/jobs";
import { randomUUID } from "node:crypto";
import type { Message } from "./message";

/** The mail leaves if, and only if, the transaction commits. It waits encrypted, since it may hold a link. */
export async function queueMail(tx: Transaction, recipient: string, message: Message): Promise<void> {
  const id = randomUUID();
  const sealedMessage = tx.keyring.seal(Buffer.from(JSON.stringify(message)), sealedFor(id, recipient));
  await tx.db.queuedMail.createMany({
    data: { id, recipient, subject: message.subject, sealedMessage, createdAt: tx.clock() },
  });
  await addJob(tx, "send-mail", id);
}

export function openMessage(ctx: Context, mail: QueuedMail): Message {
  return JSON.parse(ctx.keyring.open(mail.sealedMessage, sealedFor(mail.id, mail.recipient)).toString());
}

/** A job's own retries slow to hours and then end. Renewing the job keeps waiting mail within a minute of leaving. */
export async function retryWaitingMail(ctx: Context): Promise<void> {
  const waiting = await ctx.db.queuedMail.findMany({
    where: { rejected: false, createdAt: { lte: before(ctx.clock(), MINUTE) } },
    orderBy: { failures: "asc" },
    select: { id: true },
    take: 500,
  });
  for (const { id } of waiting) await addJob(ctx, "send-mail", id);
}

function sealedFor(id: string, recipient: string): string {
  return `mail:${id}:${recipient}`;
}
