import { MINUTE, SECOND, after } from "@/lib/platform/clock";
import type { Context } from "@/lib/platform/context";
import { addJob } from "@/lib/platform/database/jobs";
import type { QueuedMail } from "@/lib/platform/generated/client";
import { type MailFault, mailFault } from "./faults";
import type { Message } from "./message";
import { openMessage } from "./queue";
import type { Transport } from "./transport";

/** Longer than the transport's time-outs, so that only a crash leaves a claim to run out. */
const CLAIM_MS = 3 * MINUTE;
/** A job ends after this many and queues the next, so that a stop does not wait for ten thousand reminders. */
const MAILS_PER_JOB = 25;
/** So many refusals in a row are taken to be about the server. */
const REFUSALS_IN_A_ROW = 3;

/** Providers lock an account that keeps failing to log in. A server that is merely down minds no one knocking. */
const PAUSES: Record<Exclude<MailFault["kind"], "recipient">, (failures: number) => number> = {
  login: (failures) => doubling(5 * SECOND, failures, 10 * MINUTE),
  connection: (failures) => doubling(5 * SECOND, failures, MINUTE),
  // Never longer, or anyone who can cause mail to a few odd addresses could hold up everyone's.
  refusal: () => 30 * SECOND,
};

function doubling(first: number, failures: number, most: number): number {
  return Math.min(first * 2 ** (failures - 1), most);
}

/** Gives the job that sends what is due, one mail after another. `alarm` hears of each new kind of trouble. */
export function createPostman(
  ctx: Context,
  send: Transport["send"],
  alarm: (fault: MailFault) => Promise<void>,
): () => Promise<void> {
  let [running, wanted] = [false, false];
  let refusals = 0;
  let lastMend: string | undefined;

  async function round(): Promise<void> {
    for (let sent = 0; sent < MAILS_PER_JOB; sent++) {
      const outage = await ctx.db.mailOutage.findFirst();
      const pausedMs = outage ? outage.retryAt.getTime() - ctx.clock().getTime() : 0;
      if (pausedMs > 0) return addJob(ctx, "send-mail", "later", "urgent", pausedMs);
      const mail = await claimNext(ctx);
      if (!mail) return;

      const fault = await deliver(ctx, send, mail);
      if (!fault && outage) await ctx.db.mailOutage.deleteMany();
      refusals = fault?.kind === "refusal" ? refusals + 1 : 0;
      if (fault && fault.kind !== "recipient" && (fault.kind !== "refusal" || refusals % REFUSALS_IN_A_ROW === 0)) {
        const failures = (outage?.failures ?? 0) + 1;
        const data = {
          failures,
          retryAt: after(ctx.clock(), PAUSES[fault.kind](failures)),
          lastError: fault.reason,
          mend: fault.mend,
        };
        await ctx.db.mailOutage.upsert({ where: { id: 1 }, create: data, update: data });
      }
      if (fault && fault.mend !== lastMend) await alarm(fault);
      lastMend = fault?.mend;
    }
    await addJob(ctx, "send-mail", "due", "bulk");
  }

  // The job that is running makes another round for this one, so a slow server takes only one of the worker's slots.
  return async () => {
    wanted = true;
    if (running) return;
    running = true;
    try {
      while (wanted) {
        wanted = false;
        await round();
      }
    } finally {
      running = false;
    }
  };
}

/** What someone is waiting for comes first, and what has failed least. */
async function claimNext(ctx: Context): Promise<QueuedMail | undefined> {
  const now = ctx.clock();
  const [mail] = await ctx.db.$queryRaw<QueuedMail[]>`
    UPDATE "QueuedMail" SET "claimedUntil" = ${after(now, CLAIM_MS)} WHERE id = (
      SELECT id FROM "QueuedMail" WHERE NOT rejected AND ("claimedUntil" IS NULL OR "claimedUntil" <= ${now})
      ORDER BY bulk, failures, "createdAt" LIMIT 1 FOR UPDATE SKIP LOCKED
    ) RETURNING *`;
  return mail;
}

/** A crash between sending and deleting sends the mail twice, never not at all. */
async function deliver(ctx: Context, send: Transport["send"], mail: QueuedMail): Promise<MailFault | undefined> {
  const fault = await attempt(ctx, send, mail);
  const where = { id: mail.id };
  if (!fault) return void (await ctx.db.queuedMail.deleteMany({ where }));

  const failures = mail.failures + 1;
  const delayMs = fault.kind === "refusal" ? doubling(15 * SECOND, failures, 10 * MINUTE) : 0;
  const data = {
    failures,
    lastError: fault.reason,
    rejected: fault.kind === "recipient",
    claimedUntil: after(ctx.clock(), delayMs),
  };
  await ctx.db.queuedMail.updateMany({ where, data });
  if (delayMs > 0) await addJob(ctx, "send-mail", mail.id, "bulk", delayMs);
  return fault;
}

async function attempt(ctx: Context, send: Transport["send"], mail: QueuedMail): Promise<MailFault | undefined> {
  let message: Message;
  try {
    message = openMessage(ctx, mail);
  } catch (error) {
    return {
      kind: "refusal",
      reason: (error as Error).message,
      mend: "Give this instance every encryption key that is in use.",
    };
  }
  return send(mail.id, mail.recipient, message, await ctx.brand.reload()).then(() => undefined, mailFault);
}
