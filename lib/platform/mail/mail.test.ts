import { requestSignUp } from "@/lib/sign-in/sign-up/sign-up";
import { startMailServer } from "@/test/smtp";
import { dump, sql } from "@/test/sql";
import { newEmail, setUpWorld, times } from "@/test/world";
import { afterAll, beforeAll, expect, test } from "vitest";
import { MINUTE } from "../clock";
import { transaction } from "../context";
import { describeDevice } from "../text/device";
import { deliverMail } from "./deliver";
import { openMessage, queueMail, retryWaitingMail } from "./queue";
import { createTransport } from "./transport";

const world = setUpWorld();
let smtp;
beforeAll(async () => void (smtp = await startMailServer()));
afterAll(() => smtp.stop());

const message = {
  subject: "Hello",
  paragraphs: ["<b>Tom & Co</b>"],
  action: { label: "Open", url: "http://localhost/?a=1&b=2" },
};
const deliver = (id) => deliverMail(world.ctx, createTransport({ ...world.ctx.config, SMTP_URL: smtp.url }), id);
const rowFor = (recipient) => world.ctx.db.queuedMail.findFirst({ where: { recipient } });
const receivedBy = (to) => smtp.received.filter((mail) => mail.to === to);
const jobsFor = (id) => sql(world.url, "SELECT 1 FROM graphile_worker.jobs WHERE key = $1", [`send-mail:${id}`]);

async function queued(recipient = newEmail()) {
  await transaction(world.ctx, (tx) => queueMail(tx, recipient, message));
  return rowFor(recipient);
}

test("sends text and escaped HTML once, however many workers try", async () => {
  const { id, recipient } = await queued();
  await times(4, () => deliver(id));
  expect(receivedBy(recipient)).toHaveLength(1);
  const [{ text, html }] = receivedBy(recipient);
  expect(text).toContain("<b>Tom & Co</b>\n\nOpen:\nhttp://localhost/?a=1&b=2");
  expect(html).toContain("&#60;b&#62;Tom &#38; Co");
  expect(await rowFor(recipient)).toBeNull();
});

test("keeps mail while the server is down, renews its job, and sends it on the server's return", async () => {
  const { id, recipient } = await queued();
  await smtp.stop();
  await expect(deliver(id)).rejects.toThrow(/ECONNREFUSED/);
  await smtp.start();
  expect(await rowFor(recipient)).toMatchObject({ failures: 1, rejected: false });

  await sql(world.url, "DELETE FROM graphile_worker._private_jobs");
  world.wait(MINUTE);
  await retryWaitingMail(world.ctx);
  expect(await jobsFor(id)).toHaveLength(1);
  await deliver(id);
  expect(receivedBy(recipient)).toHaveLength(1);
});

test("keeps a mail that the server rejects for good, with the reason", async () => {
  const { id, recipient } = await queued("nobody@rejected.test");
  await deliver(id);
  expect(await rowFor(recipient)).toMatchObject({
    rejected: true,
    lastError: expect.stringContaining("No such mailbox"),
  });
});

test("stores a waiting link in no usable form, and does not send it to an address swapped in", async () => {
  const email = newEmail();
  await requestSignUp(world.ctx, email);
  const row = await rowFor(email);
  const token = new URL(openMessage(world.ctx, row).action.url).searchParams.get("token");
  const stored = await dump(world.url);
  expect(stored).toContain(email);
  for (const form of [token, Buffer.from(token).toString("hex")]) expect(stored).not.toContain(form);
  expect(() => openMessage(world.ctx, { ...row, recipient: "thief@example.test" })).toThrow();
});

test("puts no words of a client's choosing into a notice", () => {
  expect(describeDevice(world.ctx.client.userAgent)).toBe("Firefox on Windows");
  expect(describeDevice("Visit evil.example now/1.0 (x)")).toBe("Unknown browser");
});
