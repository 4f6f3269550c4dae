import { type Brand, PLAIN_BRAND } from "@/lib/platform/brand/brand";
import { SECOND } from "@/lib/platform/clock";
import type { Config } from "@/lib/platform/config/config";
import { readable } from "@/lib/platform/text/email";
import { mkdir, rm, writeFile } from "node:fs/promises";
import path from "node:path";
import type { SendMailOptions, Transporter } from "nodemailer";
import { asHtml, LOGO_ID } from "./html";
import { type Message, asText } from "./message";

export interface Transport {
  send(id: string, recipient: string, message: Message, brand?: Brand): Promise<void>;
  close(): void;
}

const TIME_OUTS = { connectionTimeout: 10 * SECOND, greetingTimeout: 10 * SECOND, socketTimeout: 30 * SECOND };

/** Not before the first mail, since it is large. */
async function nodemailer(): Promise<typeof import("nodemailer").default> {
  return (await import("nodemailer")).default;
}

/** Connects and logs in, and sends nothing. */
export async function trySmtpLogin(url: string): Promise<void> {
  await (await nodemailer()).createTransport({ url, ...TIME_OUTS }).verify();
}

export function createTransport(config: Config): Transport {
  const compose = (
    id: string,
    recipient: string,
    message: Message,
    brand: Brand = PLAIN_BRAND,
  ): SendMailOptions & { text: string } => ({
    from: senderOf(config),
    to: { name: "", address: recipient },
    subject: message.subject,
    text: asText(message, config.APP_NAME, brand.support),
    html: asHtml(message, config.APP_NAME, brand),
    attachments: brand.logo && [
      { cid: LOGO_ID, content: brand.logo.bytes, contentType: brand.logo.type, filename: false },
    ],
    // The same for every try, so that a mail sent twice is shown once.
    messageId: `<${id}@${new URL(config.APP_URL).hostname}>`,
    headers: { "Auto-Submitted": "auto-generated" },
  });

  if (config.SMTP_URL) {
    // One connection carries mail after mail, until it has been idle for the socket's time-out. It is tried anew once, in case the server has hung up.
    const options = { url: config.SMTP_URL, ...TIME_OUTS, pool: true, maxConnections: 1, maxRequeues: 1 } as const;
    let smtp: Transporter | undefined;
    return {
      async send(...mail) {
        const { createTransport } = await nodemailer();
        await (smtp ??= createTransport(options)).sendMail(compose(...mail));
      },
      close: () => smtp?.close(),
    };
  }

  const outbox = path.join(config.DATA_DIR, "outbox");
  return {
    async send(id, recipient, message, brand) {
      const mail = compose(id, recipient, message, brand);
      const composer = (await nodemailer()).createTransport({ streamTransport: true, buffer: true });
      await mkdir(outbox, { recursive: true, mode: 0o700 });
      const file = path.join(outbox, `${Date.now()}-${id}.eml`);
      await writeFile(file, (await composer.sendMail(mail)).message, { mode: 0o600 }).catch(async (error: unknown) => {
        await rm(file, { force: true });
        throw error;
      });
      console.log(`\n── Mail to ${readable(recipient)}: ${message.subject}\n\n${mail.text}──`);
    },
    close: () => undefined,
  };
}

/** As one sender, even if its name has a comma that nobody put into quotes. */
function senderOf({ MAIL_FROM }: Config): string | { name: string; address: string } {
  const [, name, address] = /^([^"<]*?)\s*<([^<>]+)>$/.exec(MAIL_FROM) ?? [];
  return address ? { name: name ?? "", address } : MAIL_FROM;
}
