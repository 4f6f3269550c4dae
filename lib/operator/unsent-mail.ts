import { asOperator, type NotAnOperator } from "@/lib/accounts/permissions";
import { recordEvent } from "@/lib/platform/audit/events";
import { type Context, transaction } from "@/lib/platform/context";
import { addJob } from "@/lib/platform/database/jobs";
import { type Page, pageAt } from "@/lib/platform/database/paging";
import type { MailOutage, Prisma, QueuedMail } from "@/lib/platform/generated/client";
import { queueMail, resumeMail } from "@/lib/platform/mail/queue";
import { accepted, type Outcome } from "@/lib/platform/outcome";
import { testMail } from "./mails";

/** While the server as a whole is failing, mail waits without having been tried. */
async function unsent(ctx: Context): Promise<Prisma.QueuedMailWhereInput> {
  return (await mailOutage(ctx)) ? {} : { failures: { gt: 0 } };
}

export function mailOutage(ctx: Context): Promise<MailOutage | null> {
  return ctx.db.mailOutage.findFirst();
}

/** Oldest first. Its text stays sealed: it may hold a link into the account. */
export async function unsentMail(ctx: Context, cursor?: string): Promise<Page<Omit<QueuedMail, "sealedMessage">>> {
  const where = await unsent(ctx);
  return pageAt(cursor, (window) =>
    ctx.db.queuedMail.findMany({
      where,
      omit: { sealedMessage: true },
      orderBy: [{ createdAt: "asc" }, { id: "asc" }],
      ...window,
    }),
  );
}

export async function countUnsentMail(ctx: Context): Promise<number> {
  return ctx.db.queuedMail.count({ where: await unsent(ctx) });
}

export function retryMail(ctx: Context, id: string): Promise<Outcome<NotAnOperator>> {
  return asOperator(ctx, async (tx) => {
    const [mail] = await tx.db.queuedMail.updateManyAndReturn({
      where: { id },
      data: { rejected: false, claimedUntil: null },
    });
    if (!mail) return accepted();
    await tx.db.mailOutage.deleteMany();
    await addJob(tx, "send-mail", id);
    await recordEvent(tx, null, "mail.retried", { recipient: mail.recipient, subject: mail.subject });
    return accepted();
  });
}

/** Rejected mail too. */
export function retryAllMail(ctx: Context): Promise<Outcome<NotAnOperator, { waiting: number }>> {
  return asOperator(ctx, async (tx) => {
    const { count } = await tx.db.queuedMail.updateMany({ data: { rejected: false } });
    await resumeMail(tx);
    if (count > 0) await recordEvent(tx, null, "mail.retried", { count });
    return accepted({ waiting: count });
  });
}

export function discardMail(ctx: Context, id: string): Promise<Outcome<NotAnOperator>> {
  return asOperator(ctx, async (tx) => {
    const where = { id, ...(await unsent(tx)) };
    const mail = await tx.db.queuedMail.findFirst({ where, select: { recipient: true, subject: true } });
    if (mail && (await tx.db.queuedMail.deleteMany({ where })).count > 0)
      await recordEvent(tx, null, "mail.discarded", mail);
    return accepted();
  });
}

export function sendTestMail(ctx: Context, recipient: string): Promise<void> {
  return transaction(ctx, (tx) => queueMail(tx, recipient, testMail()));
}
