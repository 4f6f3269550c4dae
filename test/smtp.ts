import { freePort } from "@/server/http/port";
import { simpleParser } from "mailparser";
import { once } from "node:events";
import { SMTPServer } from "smtp-server";

/** A real SMTP server on loopback that can be stopped and started again. It refuses addresses at rejected.test. */
export async function startMailServer() {
  const port = await freePort();
  const received = [];
  let server;
  const mailServer = {
    url: `smtp://127.0.0.1:${port}`,
    received,
    async start() {
      server = new SMTPServer({
        authOptional: true,
        disabledCommands: ["STARTTLS"],
        disableReverseLookup: true,
        closeTimeout: 100,
        onRcptTo: ({ address }, _, done) =>
          done(
            address.endsWith("@rejected.test")
              ? Object.assign(new Error("No such mailbox"), { responseCode: 550 })
              : null,
          ),
        async onData(stream, { envelope }, done) {
          const { subject, text, html } = await simpleParser(stream);
          received.push({ to: envelope.rcptTo[0].address, subject, text, html });
          done();
        },
      });
      await once(server.listen(port, "127.0.0.1"), "listening");
    },
    stop: () => new Promise((resolve) => server.close(resolve)),
  };
  await mailServer.start();
  return mailServer;
}
