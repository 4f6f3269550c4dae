import { countUnsentMail, mailOutage, retryAllMail } from "@/lib/operator/unsent-mail";
import { requestSignUp } from "@/lib/sign-in/sign-up/sign-up";
import { checkSmtp } from "@/server/doctor/services";
import { tryMailOfNewInstall } from "@/server/mail-alarm";
import { byCommand } from "@/test/actors";
import { startMailServer } from "@/test/smtp";
import { dump, sql } from "@/test/sql";
import { newEmail, setUpWorld, times } from "@/test/world";
import { DAY, MINUTE, SECOND } from "../clock";
import { transaction } from "../context";
import { english } from "../language/translator";
import { describeUserAgent } from "../text/device";
import { createPostman } from "./deliver";
import { openMessage, queueMail } from "./queue";
import { createTransport } from "./transport";

import { afterAll, beforeAll, beforeEach, expect, onTestFinished, test, vi } from "vitest";

const world = setUpWorld();
let smtp;
beforeAll(async () => void (smtp = await startMailServer()));
afterAll(() => smtp.stop());

const message = {
  subject: () => "Hello",
  paragraphs: [() => "<b>Tom & Co</b>"],
  action: { label: () => "Open", url: "http://localhost/?a=1&b=2" },
};
const rowFor = (recipient) => world.ctx.db.queuedMail.findFirst({ where: { recipient } });
const receivedBy = (to) => smtp.received.filter((mail) => mail.to === to);
const loggingIn = (password) => ({ ...world.ctx.config, SMTP_URL: smtp.url.replace("//", `//user:${password}@`) });

beforeEach(async () => {
  Object.assign(smtp, { refusing: {}, logins: 0, received: [] });
  await world.ctx.db.queuedMail.deleteMany();
  await world.ctx.db.mailOutage.deleteMany();
});

/** One instance's job, with the alarms that it has raised. */
function newPostman(config = loggingIn("right")) {
  const { send, close } = createTransport(config);
  onTestFinished(close);
  const alarms = [];
  return Object.assign(
    createPostman(world.ctx, send, async (fault) => void alarms.push(fault)),
    { alarms },
  );
}

async function queued(recipient = newEmail()) {
  await transaction(world.ctx, (tx) => queueMail(tx, recipient, message));
  return recipient;
}

test("sends text and escaped HTML once, however many workers try", async () => {
  const recipient = await queued();
  await times(4, () => newPostman()());
  expect(receivedBy(recipient)).toHaveLength(1);
  const [{ text, html }] = receivedBy(recipient);
  expect(text).toContain("<b>Tom & Co</b>\n\nOpen:\nhttp://localhost/?a=1&b=2");
  expect(html).toContain("&#60;b&#62;Tom &#38; Co");
  expect(await rowFor(recipient)).toBeNull();
});

test.each(["Acme, Inc. <a@example.test>", '"Acme, Inc." <a@example.test>'])(
  "sends from %s as one sender",
  async (MAIL_FROM) => {
    await queued();
    await newPostman({ ...loggingIn("right"), MAIL_FROM })();
    expect(smtp.received[0].from).toEqual([{ name: "Acme, Inc.", address: "a@example.test" }]);
  },
);

test("keeps only one job waiting for a slow server, and still sends what the others were queued for", async () => {
  const sent = [];
  let answer;
  const slow = new Promise((resolve) => (answer = resolve));
  const postman = createPostman(
    world.ctx,
    async (_, recipient) => (sent.push(recipient), slow),
    async () => {},
  );
  const first = await queued();
  const waiting = postman();
  await expect.poll(() => sent).toEqual([first]);
  const second = await queued();
  await postman();
  answer();
  await waiting;
  expect(sent).toEqual([first, second]);
});

test("keeps mail while the server is down, queues its next try, and sends it on the server's return", async () => {
  const [recipient, postman] = [await queued(), newPostman()];
  await smtp.stop();
  await postman();
  await smtp.start();
  expect(await rowFor(recipient)).toMatchObject({
    failures: 1,
    rejected: false,
    lastError: expect.stringContaining("ECONNREFUSED"),
  });
  expect(
    await sql(world.url, "SELECT 1 FROM graphile_worker.jobs WHERE key = 'send-mail:later' AND run_at > created_at"),
  ).toHaveLength(1);
  world.wait(MINUTE);
  await postman();
  expect([receivedBy(recipient).length, await mailOutage(world.ctx)]).toEqual([1, null]);
});

test.each([
  ["RCPT", "553 5.7.1 <a@example.test>: Sender address rejected: not owned by user b", "MAIL_FROM"],
  ["RCPT", "550 5.1.0 <a@example.test>: Sender address rejected: User unknown in local recipient table", "MAIL_FROM"],
  ["RCPT", "554 5.7.1 <b@example.test>: Relay access denied", "user and password"],
  ["DATA", "550 The from address does not match a verified Sender Identity.", "MAIL_FROM"],
  ["DATA", "550 5.4.5 Daily user sending limit exceeded.", "limit"],
  ["RCPT", "550 5.4.5 Daily user sending quota exceeded.", "limit"],
  ["MAIL", "550 5.7.1 Not allowed", "MAIL_FROM"],
  ["MAIL", "530 5.7.0 Authentication required", "SMTP_URL"],
  ["RCPT", "450 4.2.0 Greylisted", "manual"],
  ["DATA", "554 Spam: http://localhost/signup?token=secret", "manual"],
])("loses nothing to a refusal at %s with %s, and names its mend", async (step, reply, mend) => {
  const [recipient, postman] = [await queued(), newPostman()];
  smtp.refusing[step] = reply;
  await postman();
  expect(postman.alarms).toMatchObject([
    { mend: expect.stringContaining(mend), reason: expect.not.stringContaining("secret") },
  ]);
  smtp.refusing = {};
  world.wait(MINUTE);
  await postman();
  expect(receivedBy(recipient)).toHaveLength(1);
});

test.each(["550 5.1.1 <sender@example.test>: Recipient address rejected: User unknown", "550 No such user here"])(
  "parks a mail for %s, until the operator retries",
  async (reply) => {
    const [recipient, postman] = [await queued(), newPostman()];
    smtp.refusing.RCPT = reply;
    await postman();
    smtp.refusing = {};
    world.wait(DAY);
    await postman();
    expect(await rowFor(recipient)).toMatchObject({ rejected: true, failures: 1 });
    expect((await retryAllMail(byCommand(world.ctx))).waiting).toBe(1);
    await postman();
    expect(receivedBy(recipient)).toHaveLength(1);
  },
);

test("with a wrong password and 50 mails waiting, logs in seldom and ever more so, and then sends all over one connection", async () => {
  await queued(Array.from({ length: 50 }, newEmail));
  const instances = [newPostman(loggingIn("wrong")), newPostman(loggingIn("wrong"))];
  const loginsIn = async (seconds, step) => {
    smtp.logins = 0;
    for (let passed = 0; passed < seconds; passed += step)
      await instances[(passed / step) % 2]().then(() => world.wait(step * SECOND));
    return smtp.logins;
  };
  expect([await loginsIn(60, 1), await loginsIn(60, 5), await loginsIn(3600, 60)]).toEqual([4, 1, 7]);
  expect(await countUnsentMail(world.ctx)).toBe(50);

  smtp.logins = 0;
  const mended = newPostman();
  await retryAllMail(byCommand(world.ctx));
  await mended().then(mended);
  expect([smtp.received.length, smtp.logins]).toEqual([50, 1]);
});

test("pauses after three refusals in a row, and then tries a new mail before them", async () => {
  await queued(Array.from({ length: 6 }, newEmail));
  const postman = newPostman();
  smtp.refusing.RCPT = "450 4.1.2 Domain not found";
  await postman();
  expect(await world.ctx.db.queuedMail.count({ where: { failures: 1 } })).toBe(3);
  smtp.refusing = {};
  world.wait(30 * SECOND);
  const fresh = await queued();
  await postman();
  expect(smtp.received.findIndex(({ to }) => to === fresh)).toBe(3);
});

test("the doctor claims only what it tried, and sends a mail when asked to", async () => {
  smtp.refusing.RCPT = "554 5.7.1 Relay access denied";
  expect(await checkSmtp(loggingIn("right"))).toEqual({
    status: "ok",
    detail: expect.stringContaining("No mail was sent"),
  });
  expect(await checkSmtp(loggingIn("wrong"))).toEqual({
    status: "failed",
    detail: expect.stringContaining("password in SMTP_URL"),
  });
  expect(await checkSmtp(loggingIn("right"), "a@example.test")).toEqual({
    status: "failed",
    detail: expect.stringContaining("does not relay"),
  });
  smtp.refusing = {};
  expect([(await checkSmtp(loggingIn("right"), "a@example.test")).status, receivedBy("a@example.test").length]).toEqual(
    ["ok", 1],
  );
});

test("a new install says in the terminal that its mail is broken", async () => {
  const printed = vi.spyOn(console, "error").mockImplementation(() => {});
  onTestFinished(() => printed.mockRestore());
  await tryMailOfNewInstall({ ...world.ctx, config: loggingIn("wrong") });
  expect(printed.mock.calls.join()).toMatch(/nobody can sign up.*535.*password in SMTP_URL/s);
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
  const described = (userAgent) => english.text(describeUserAgent(userAgent));
  expect(described(world.ctx.client.userAgent)).toBe("Firefox on Windows");
  expect(described("Visit evil.example now/1.0 (x)")).toBe("Unknown device");
});

test("names the mend for a server that does not offer the STARTTLS that is insisted on", async () => {
  const { detail } = await checkSmtp({ ...world.ctx.config, SMTP_URL: `${smtp.url}?requireTLS=true` });
  expect(detail).toContain("does not offer STARTTLS");
});
