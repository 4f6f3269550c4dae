import { mkdir, writeFile } from "node:fs/promises";
import path from "node:path";
import nodemailer, { type Transporter } from "nodemailer";
import { SECOND } from "../clock";
import type { Config } from "../config/config";

interface OutgoingMail {
  id: string;
  to: string;
  subject: string;
  text: string;
  html: string;
}

export type Transport = (mail: OutgoingMail) => Promise<void>;

export function smtpTransport(url: string): Transporter {
  return nodemailer.createTransport({
    url,
    connectionTimeout: 10 * SECOND,
    greetingTimeout: 10 * SECOND,
    socketTimeout: 30 * SECOND,
  });
}

export function createTransport(config: Config): Transport {
  const envelope = ({ id, to, ...content }: OutgoingMail): object => ({
    ...content,
    from: config.MAIL_FROM,
    to: { name: "", address: to },
    // The same for every try, so that a mail sent twice is shown once.
    messageId: `<${id}@${new URL(config.APP_URL).hostname}>`,
    headers: { "Auto-Submitted": "auto-generated" },
  });

  if (config.SMTP_URL) {
    const smtp = smtpTransport(config.SMTP_URL);
    return async (mail) => void (await smtp.sendMail(envelope(mail)));
  }

  const composer = nodemailer.createTransport({ streamTransport: true, buffer: true });
  const outbox = path.join(config.DATA_DIR, "outbox");
  return async (mail) => {
    const { message } = await composer.sendMail(envelope(mail));
    await mkdir(outbox, { recursive: true, mode: 0o700 });
    await writeFile(path.join(outbox, `${Date.now()}-${mail.id}.eml`), message, { mode: 0o600 });
    console.log(`\n── Mail to ${mail.to}: ${mail.subject}\n\n${mail.text}──`);
  };
}
