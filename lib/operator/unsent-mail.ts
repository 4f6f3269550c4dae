import { recordEvent } from "@/lib/platform/audit/events";
import { transaction, type Context } from "@/lib/platform/context";
import { addJob } from "@/lib/platform/database/jobs";
import { pageAt, type Page } from "@/lib/platform/database/paging";
import type { QueuedMail } from "@/lib/platform/generated/client";

const failed = { failures: { gt: 0 } };

/** Mail that has failed at least once, oldest first. Its text stays sealed: it may hold a link into the account. */
export function unsentMail(ctx: Context, cursor?: string): Promise<Page<Omit<QueuedMail, "sealedMessage">>> {
  return pageAt(cursor, (window) =>
    ctx.db.queuedMail.findMany({
      where: failed,
      omit: { sealedMessage: true },
      orderBy: [{ createdAt: "asc" }, { id: "asc" }],
      ...window,
    }),
  );
}

export function countUnsentMail(ctx: Context): Promise<number> {
  return ctx.db.queuedMail.count({ where: failed });
}

export function retryMail(ctx: Context, id: string): Promise<void> {
  return transaction(ctx, async (tx) => {
    const [mail] = await tx.db.queuedMail.updateManyAndReturn({ where: { id }, data: { rejected: false } });
    if (!mail) return;
    await addJob(tx, "send-mail", id);
    await recordEvent(tx, null, "mail.retried", { recipient: mail.recipient, subject: mail.subject });
  });
}

export function discardMail(ctx: Context, id: string): Promise<void> {
  return transaction(ctx, async (tx) => {
    const [mail] = await tx.db.$queryRaw<{ recipient: string; subject: string }[]>`
      DELETE FROM "QueuedMail" WHERE id = ${id} AND failures > 0 RETURNING recipient, subject`;
    if (mail) await recordEvent(tx, null, "mail.discarded", mail);
  });
}
