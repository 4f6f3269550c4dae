import type { Config } from "@/lib/platform/config/config";
import { STORE_PATIENCE_MS } from "@/lib/platform/limits/flood-limiter";
import { openFloodStore } from "@/lib/platform/limits/flood-store";
import { mailFault } from "@/lib/platform/mail/faults";
import { createTransport, trySmtpLogin } from "@/lib/platform/mail/transport";
import { readable } from "@/lib/platform/text/email";
import { within } from "@/lib/platform/within";
import { randomUUID } from "node:crypto";
import { type Finding, failed, ok, warning } from "./finding";

export async function checkSmtp(config: Config, mailTo: string | undefined): Promise<Finding> {
  const { SMTP_URL, APP_NAME, MAIL_FROM } = config;
  if (!SMTP_URL) return (mailTo ? failed : warning)("Mail is only printed and saved. Set SMTP_URL to have it sent.");
  const { host, username } = new URL(SMTP_URL);
  const transport = createTransport(config);
  try {
    if (!mailTo) {
      await trySmtpLogin(SMTP_URL);
      return ok(
        `${host} answers${username ? ", and raised no objection to the login" : ""}. No mail was sent: try one with --mail-to ADDRESS`,
      );
    }
    await transport.send(randomUUID(), mailTo, {
      subject: `A test mail from ${APP_NAME}`,
      paragraphs: ["If you can read this, mail gets through."],
    });
    return ok(`${host} took a mail from ${MAIL_FROM} for ${readable(mailTo)}. Check that it arrives, and not as spam.`);
  } catch (error) {
    const { reason, mend } = mailFault(error);
    return failed(`${reason}. ${mend}`);
  } finally {
    transport.close();
  }
}

/** Runs the limiter's own script, with as much patience as a request has, for keys that fall on several nodes of a cluster. */
export async function checkRedis(config: Config): Promise<Finding> {
  const store = await openFloodStore(config);
  if (!store) return ok("Not set. Each instance limits floods by itself.");
  const setting = config.UPSTASH_REDIS_REST_URL ? "UPSTASH_REDIS_REST_URL and its token" : "REDIS_URL";
  try {
    const startedAt = performance.now();
    await Promise.all(
      ["a", "b", "c", "d", "e", "f"].map((key) => within(STORE_PATIENCE_MS, store.count(`doctor:${key}`))),
    );
    return ok(`The flood limiter counted there, in ${Math.round(performance.now() - startedAt)} ms.`);
  } catch (error) {
    const { message, code } = error as NodeJS.ErrnoException;
    return failed(
      `The flood limiter can't count there: ${(message || String(code)).slice(0, 200)}. ${redisMend(`${message} ${code}`, setting)}`,
    );
  } finally {
    store.close();
  }
}

function redisMend(reason: string, setting: string): string {
  if (/NOPERM|unknown command|READONLY/.test(reason))
    return "Use the primary, as a user that may run scripts on keys that start with sallyport:";
  if (/cert/i.test(reason)) return "Name the file of its certificate's authority in NODE_EXTRA_CA_CERTS.";
  return `Check ${setting}, and that the store runs near enough to answer in ${STORE_PATIENCE_MS} ms.`;
}
