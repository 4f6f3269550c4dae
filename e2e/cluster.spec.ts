import { newKey } from "@/lib/platform/keys/keyring";
import { newToken } from "@/lib/platform/keys/tokens";
import { connect } from "@/server/database/connect";
import { readMigrations } from "@/server/database/migrate";
import { openScratchDatabase } from "@/server/database/scratch";
import { without } from "@/test/programs";
import { startRedis, startUpstash } from "@/test/redis";
import { actionNamed, callAction } from "./support/actions";
import { expect, test } from "./support/fixtures";
import { startProduct } from "./support/product";

test.skip(...without("redis"));
test.describe.configure({ mode: "serial" });

// Two instances that share PostgreSQL and Redis and nothing else. The second reaches Redis as Upstash.
let database, redis, upstash, instances;

test.beforeAll(async ({ smtp }) => {
  [database, redis] = await Promise.all([openScratchDatabase(), startRedis()]);
  upstash = await startUpstash(redis.url, "token");
  const shared = {
    DATABASE_URL: database.url,
    AUTH_SECRET: newToken(),
    ENCRYPTION_KEYS: newKey(),
    SMTP_URL: smtp.url,
    FLOOD_LIMIT_PER_MINUTE: "40",
    TRUSTED_PROXIES: "127.0.0.1",
  };
  instances = await Promise.all([
    startProduct({ ...shared, REDIS_URL: redis.url }),
    startProduct({ ...shared, UPSTASH_REDIS_REST_URL: upstash.url, UPSTASH_REDIS_REST_TOKEN: "token" }),
  ]);
});

test.afterAll(async () => {
  await Promise.all(instances.map((instance) => instance.remove()));
  upstash.stop();
  redis.stop();
  await database.close();
});

let addresses = 0;
const fromNewAddress = () => ({ extraHTTPHeaders: { "X-Forwarded-For": `192.0.2.${++addresses}` } });
const pendingAt = async (unseen, index, as) => {
  const visitor = await unseen({ product: instances[index % 2], as, ...fromNewAddress() });
  expect(
    await visitor.postToAuth("callback/password", { email: as.account.email, password: as.account.password }),
  ).toBe("accepted");
  return visitor;
};
const count = (outcomes, wanted) => outcomes.filter((outcome) => outcome === wanted).length;

test("starts and migrates at once, needs no sticky routing, and sends each mail once", async ({ visit, smtp }) => {
  const applied = instances
    .map(({ run }) => run.output)
    .join()
    .match(/(?<=Applied )\d+/g);
  expect(applied.reduce((sum, count) => sum + Number(count), 0)).toBe(readMigrations().length);

  const user = await (await visit({ product: instances[0], ...fromNewAddress() })).signUp();
  await user.page.goto("/settings/2fa/setup");
  user.account.key = await user.readKey();
  await user.page.goto(`${instances[1].url}/settings/2fa/setup`);
  await user.submit({ code: user.code() }, "Turn on two-factor sign-in");
  await user.isOn("Save your backup codes");
  await user.mail(/Two-factor sign-in is on/);
  await expect.poll(() => instances[0].sql('SELECT 1 FROM "QueuedMail"')).toEqual([]);
  expect(smtp.received.filter(({ to }) => to === user.account.email)).toEqual([]);
});

test("has one winner for a code raced across instances, and one budget across both", async ({ absent, unseen }) => {
  const [racer, guessed] = [await absent({ product: instances[0] }), await absent({ product: instances[0] })];
  const racers = await Promise.all([0, 1, 2, 3].map((index) => pendingAt(unseen, index, racer)));
  const code = racer.code();
  expect(
    count(
      await Promise.all(racers.map((visitor) => visitor.postToAuth("callback/second-factor", { code }))),
      "accepted",
    ),
  ).toBe(1);

  const guessers = await Promise.all([0, 1].map((index) => pendingAt(unseen, index, guessed)));
  const guesses = await Promise.all(
    Array.from({ length: 20 }, (_, index) =>
      guessers[index % 2].postToAuth("callback/second-factor", { code: guessed.wrongCode() }),
    ),
  );
  expect([count(guesses, "code-wrong"), count(guesses, "locked")]).toEqual([4, 16]);
});

test("shares the flood limit, and neither opens nor fails when Redis goes", async ({ unseen }) => {
  const knock = async (visitors, times) => {
    const outcomes = [];
    for (let index = 0; index < times; index++)
      outcomes.push(await visitors[index % visitors.length].postToAuth("callback/second-factor", {}));
    return outcomes;
  };
  const address = fromNewAddress();
  // Thirty each: only a shared count reaches the limit of forty.
  expect(await knock(await Promise.all(instances.map((product) => unseen({ product, ...address }))), 60)).toContain(
    "flood",
  );

  redis.stop();
  expect(count(await knock([await unseen({ product: instances[0], ...fromNewAddress() })], 42), "flood")).toBe(2);
  for (const product of instances) {
    await (await (await unseen({ product, ...fromNewAddress() })).exists()).postSignIn();
    expect(product.run.output).toContain("store does not answer");
  }
});

test("loses nothing acknowledged, and half enrols nobody, when killed during enrolments", async ({
  absent,
  visit,
  unseen,
}) => {
  const [doomed, survivor] = instances;
  const people = await Promise.all(
    Array.from({ length: 8 }, async () => {
      const visitor = await pendingAt(unseen, 0, await absent({ product: survivor, enrolled: false }));
      visitor.account.key = /secret=([A-Z2-7]{32})/.exec(
        await (await visitor.page.request.get("/settings/2fa/setup")).text(),
      )[1];
      return visitor;
    }),
  );
  const confirm = actionNamed("confirmCode");
  const enrol = (visitor) =>
    callAction(visitor.page.request, confirm, { code: visitor.code() }).then(
      ({ redirect }) => redirect === "/settings/2fa/setup",
      () => false,
    );
  const acknowledged = [await enrol(people[0])];

  // These are held after their key is stored and before their audit event, which is where the kill finds them.
  const blocker = await connect(database.url);
  await blocker.query('BEGIN; LOCK TABLE "AuditEvent" IN EXCLUSIVE MODE');
  const cutOff = people.slice(1).map(enrol);
  await expect
    .poll(async () => (await survivor.sql("SELECT 1 FROM pg_locks WHERE NOT granted")).length)
    .toBeGreaterThanOrEqual(7);
  await doomed.stop("SIGKILL");
  await blocker.end();
  acknowledged.push(...(await Promise.all(cutOff)));
  expect(acknowledged).toEqual([true, ...Array(7).fill(false)]);

  for (const [index, { account }] of people.entries()) {
    const [state] = await survivor.sql(
      `SELECT EXISTS (SELECT 1 FROM "Authenticator" WHERE "userId" = $1) AS enrolled,
        EXISTS (SELECT 1 FROM "AuditEvent" WHERE "userId" = $1 AND type = 'two-factor.enabled') AS audited,
        NOT EXISTS (SELECT 1 FROM "PendingKey" k JOIN "Session" s ON s.id = k."sessionId" WHERE s."userId" = $1) AS moved`,
      [account.id],
    );
    expect(Object.values(state)).toEqual(Array(3).fill(acknowledged[index]));
  }
  const again = await visit({ product: survivor, as: people[1], javaScriptEnabled: false, ...fromNewAddress() });
  await again.page.context().addCookies(await people[1].page.context().cookies());
  await again.page.goto("/settings/2fa/setup");
  await again.submit({ code: again.code() }, "Turn on two-factor sign-in");
  await again.isOn("Save your backup codes");
});
