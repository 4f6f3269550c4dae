import { after, MINUTE } from "../clock";
import type { Context } from "../context";
import { asHtml, asText } from "./message";
import { openMessage } from "./queue";
import type { Transport } from "./transport";

/** Longer than the transport's time-outs, so that only a crash leaves a claim to run out. */
const CLAIM_MS = 3 * MINUTE;

/** Throws when the mail should be tried again. A crash between sending and deleting sends it twice, never not at all. */
export async function deliverMail(ctx: Context, transport: Transport, id: string): Promise<void> {
  const now = ctx.clock();
  const [mail] = await ctx.db.queuedMail.updateManyAndReturn({
    where: { id, rejected: false, OR: [{ claimedUntil: null }, { claimedUntil: { lte: now } }] },
    data: { claimedUntil: after(now, CLAIM_MS) },
  });
  if (!mail) return;

  try {
    const message = openMessage(ctx, mail);
    const { APP_NAME } = ctx.config;
    const parts = { text: asText(message, APP_NAME), html: asHtml(message, APP_NAME) };
    await transport({ id, to: mail.recipient, subject: message.subject, ...parts });
  } catch (error) {
    const { message, command, responseCode = 0 } = error as Error & { command?: string; responseCode?: number };
    // A refused login or sender is also a 5xx, but the operator can mend that, and then the mail should leave.
    const rejected = responseCode >= 500 && (command === "RCPT TO" || command === "DATA");
    // Spam filters quote the link that they object to.
    const lastError = message.replace(/token=\S+/g, "token=…").slice(0, 500);
    await ctx.db.queuedMail.updateMany({
      where: { id },
      data: { claimedUntil: null, failures: { increment: 1 }, lastError, rejected },
    });
    if (!rejected) throw new Error(lastError);
    return ctx.log.warn({ mail: id, reason: lastError }, "the mail server rejected a mail");
  }
  await ctx.db.queuedMail.deleteMany({ where: { id } });
}
