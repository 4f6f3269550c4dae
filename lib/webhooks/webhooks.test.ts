import { importUsers } from "@/lib/import/import-users";
import { setDisabled } from "@/lib/operator/users";
import { DAY, MINUTE, SECOND } from "@/lib/platform/clock";
import { transaction } from "@/lib/platform/context";
import { createEventSender } from "@/server/event-sender";
import { byCommand } from "@/test/actors";
import { filesOf } from "@/test/imports";
import { newPerson } from "@/test/people";
import { startReceiver } from "@/test/receiver";
import { personWithRole } from "@/test/sources";
import { dump } from "@/test/sql";
import { codeOf, newEmail, ok, setUpWorld, times } from "@/test/world";
import { createHmac } from "node:crypto";
import { pino } from "pino";
import { Webhook } from "standardwebhooks";
import { expect, onTestFinished, test } from "vitest";
import { sendDueEvents, testWebhook } from "./deliver";
import { deliveriesOf, failingWebhooks, retryDeliveries, sweepDeliveries } from "./deliveries";
import { logDueEvents, setEventLogging } from "./event-log";
import { addWebhook, removeWebhook, renewWebhookSecret, updateWebhook } from "./webhooks";

const world = setUpWorld({ APP_URL: "https://sign-in.example.test" });
const command = () => byCommand(world.ctx);

async function hooked(...types) {
  const receiver = await startReceiver();
  const { webhook, secret } = ok(await addWebhook(command(), { url: receiver.url, types, allowsHttp: false }));
  onTestFinished(() => removeWebhook(command(), webhook.id).then(receiver.stop));
  const send = async () => {
    while (await sendDueEvents(world.ctx, webhook.id));
  };
  return Object.assign(receiver, { id: webhook.id, secret, send, state: () => deliveriesOf(world.ctx, webhook.id) });
}

test("posts an event that the standard's library verifies, under a secret that is stored sealed", async () => {
  world.wait(Date.now() - world.ctx.clock());
  const hook = await hooked("account.disabled");
  const person = await newPerson(world);
  ok(await setDisabled(command(), person.id, true));
  await hook.send();
  const [{ headers, body }] = hook.calls;
  expect(new Webhook(hook.secret).verify(body, headers)).toEqual({
    type: "account.disabled",
    timestamp: world.ctx.clock().toISOString(),
    data: expect.objectContaining({ userId: person.id, email: person.email, actor: "the command line (test)" }),
  });
  const mac = createHmac("sha256", Buffer.from(hook.secret.slice(6), "base64"));
  expect(headers["webhook-signature"]).toBe(
    `v1,${mac.update(`${headers["webhook-id"]}.${headers["webhook-timestamp"]}.${body}`).digest("base64")}`,
  );
  expect(await dump(world.url)).not.toContain(hook.secret.slice(6));

  const { secret } = ok(await renewWebhookSecret(command(), hook.id));
  ok(await testWebhook(command(), hook.id));
  const verify = (key) => () => new Webhook(key).verify(hook.calls[1].body, hook.calls[1].headers);
  expect(verify(secret)().type).toBe("webhook.tested");
  expect(verify(hook.secret)).toThrow("No matching signature");
});

test("sends only the chosen kinds, only what commits, an import's too, and each once though two instances look", async () => {
  const [all, accounts] = [await hooked(), await hooked("account")];
  const person = await newPerson(world);
  await person.signIn();
  const undone = transaction(command(), (tx) =>
    setDisabled(tx, person.id, true).then(() => expect.unreachable("a fault")),
  );
  await expect(undone).rejects.toThrow("a fault");
  ok(
    await importUsers(command(), filesOf(Array.from({ length: 9 }, () => ({ email: newEmail() }))), {
      passwordsByMail: true,
    }),
  );
  await Promise.all([all.send(), times(2, accounts.send)]);
  expect(accounts.types().sort()).toEqual(["account.created", ...Array(9).fill("account.imported")]);
  expect(all.types()).toContain("session.started");
});

test("tries ten times under one id, gives up, and is sent again on request", async () => {
  const hook = await hooked("account.created");
  hook.answer = (response) => response.writeHead(500).end();
  await newPerson(world);
  const counts = [];
  for (const wait of [0, 4 * SECOND, SECOND, 4 * MINUTE, ...Array(9).fill(DAY)])
    counts.push((world.wait(wait), await hook.send(), hook.calls.length));
  expect(counts).toEqual([1, 1, 2, 2, 3, 4, 5, 6, 7, 8, 9, 10, 10]);
  world.wait(8 * DAY);
  await sweepDeliveries(world.ctx);
  expect(await hook.state()).toMatchObject({
    waiting: 0,
    givenUp: 1,
    recent: [{ state: "given-up", fault: "it answered 500." }],
  });
  expect((await failingWebhooks(world.ctx)).map(({ id }) => id)).toEqual([hook.id]);

  hook.answer = (response) => response.end();
  expect(ok(await retryDeliveries(command(), hook.id)).count).toBe(1);
  await hook.send();
  expect(new Set(hook.calls.map(({ headers, body }) => headers["webhook-id"] + body)).size).toBe(1);
  expect([(await hook.state()).recent[0].state, await failingWebhooks(world.ctx)]).toEqual(["delivered", []]);
  world.wait(8 * DAY);
  await sweepDeliveries(world.ctx);
  expect((await hook.state()).recent).toEqual([]);
});

test("follows no redirect", async () => {
  const hook = await hooked();
  hook.answer = (response) => response.writeHead(hook.calls.length > 1 ? 200 : 307, { location: "/elsewhere" }).end();
  expect(await testWebhook(command(), hook.id)).toMatchObject({ code: "webhook-failed", item: "it answered 307." });
  await hook.send();
  expect(hook.calls.map(({ path }) => path)).toEqual(["/hook"]);
});

test("a receiver that never answers holds up no other", async () => {
  const [dead, healthy] = [await hooked("account"), await hooked("account")];
  dead.answer = () => {};
  await times(12, () => newPerson(world));
  const sender = createEventSender(world.ctx);
  onTestFinished(sender.stop);
  await sender.wake();
  await expect.poll(() => [healthy.calls.length, dead.calls.length], { timeout: 10_000 }).toEqual([12, 4]);
});

test("a change goes through while a webhook is being removed", async () => {
  const hook = await hooked();
  let creating;
  await transaction(command(), async (tx) => {
    ok(await removeWebhook(tx, hook.id));
    creating = newPerson(world);
    const waiting = async () =>
      (
        await world.ctx.pool.query(
          "SELECT 1 FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'",
        )
      ).rowCount;
    await expect.poll(waiting, { timeout: 10_000 }).toBe(1);
  });
  expect(await (await creating).events()).toEqual(["account.created"]);
});

test("only an operator sets an address, which must be a usable one, and the log gets only its origin", async () => {
  const [hook, auditor] = [await hooked(), await personWithRole(world, "auditor")];
  const add = (url, more = {}, ctx = command()) => addWebhook(ctx, { url, types: [], allowsHttp: false, ...more });
  const outcomes = [
    await add("https://a.test/", {}, auditor.ctx),
    await updateWebhook(auditor.ctx, hook.id, { url: "https://a.test/" }),
    await testWebhook(auditor.ctx, hook.id),
    await add("file:///etc/passwd"),
    await add("https://user:password@a.test/"),
    await add("http://a.test/"),
    await add(hook.url),
    await add("https://a.test/", { types: ["sesion.started"] }),
  ];
  expect(outcomes.map(codeOf).join(" ")).toBe(
    "not-permitted not-permitted not-permitted webhook-unusable webhook-unusable webhook-plain-http webhook-taken event-type-unknown",
  );
  ok(await updateWebhook(command(), hook.id, { url: `${hook.url}?token=hush` }));
  expect(JSON.stringify(await world.ctx.db.auditEvent.findMany({ select: { detail: true } }))).not.toContain("hush");
});

test("logs each event as one line, whatever the level, and only while that is switched on", async () => {
  const lines = [];
  const ctx = { ...world.ctx, log: pino({ level: "error" }, { write: (line) => lines.push(JSON.parse(line)) }) };
  await newPerson(world);
  await setEventLogging(ctx, true);
  const person = await newPerson(world);
  await setEventLogging(ctx, false);
  await newPerson(world);
  expect((await times(2, () => logDueEvents(ctx))).sort()).toEqual([false, true]);
  expect(lines).toMatchObject([{ msg: "audit event", type: "account.created", userId: person.id }]);
});
