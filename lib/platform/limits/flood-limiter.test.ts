import { accepted, refused } from "@/lib/platform/outcome";
import { makeScratchDataDir, removeScratchDataDir } from "@/server/database/scratch";
import { checkRedis } from "@/server/doctor/services";
import { makeCertificates } from "@/test/certificates";
import { without } from "@/test/programs";
import { startRedis, startRedisCluster, startUpstash } from "@/test/redis";
import { tally, times } from "@/test/world";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { beforeEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { parseConfig } from "../config/config";
import { createFloodLimiter } from "./flood-limiter";

import { Redis } from "ioredis";
import net from "node:net";
import tls from "node:tls";

async function limiter(settings = {}) {
  const log = { warn: vi.fn(), info: vi.fn() };
  const made = await createFloodLimiter(parseConfig({ FLOOD_LIMIT_PER_MINUTE: "3", ...settings }), log);
  onTestFinished(made.close);
  return { ...made, log };
}

async function knock(limiters, key, count) {
  const outcomes = [];
  for (let index = 0; index < count; index++) outcomes.push(await limiters[index % limiters.length].admit(key));
  return tally(outcomes);
}

test("counts each address apart in the process", async () => {
  const alone = await limiter();
  expect(await knock([alone], "a", 5)).toEqual({ accepted: 3, flood: 2 });
  expect(await knock([alone], "b", 1)).toEqual({ accepted: 1 });
});

const [right, wrong] = [async () => accepted(), async () => refused("wrong")];
const crowd = async (one, key, count, work) => tally(await times(count, () => one.attempt(key, work)));

test("lets a crowd that is right through, and no more guesses than the limit, however they are sent", async () => {
  const alone = await limiter({ FLOOD_LIMIT_PER_MINUTE: "8" });
  expect(await crowd(alone, "office", 150, right)).toEqual({ accepted: 150 });
  expect(await crowd(alone, "office", 20, wrong)).toEqual({ wrong: 8, flood: 12 });
  expect(await crowd(alone, "office", 1, right)).toEqual({ flood: 1 });
  const mixed = await times(40, (index) => alone.attempt("mixed", index % 2 ? right : wrong));
  expect(tally(mixed).wrong).toBeLessThanOrEqual(8);
  expect(await crowd(alone, "busy", 401, right)).toEqual({ accepted: 400, flood: 1 });
});

describe.each(["Redis", "Redis Cluster", "Upstash"])("with %s", (kind) => {
  beforeEach(({ skip }) => skip(...without("redis")));

  async function store() {
    const redis = await (kind === "Redis Cluster" ? startRedisCluster() : startRedis());
    onTestFinished(redis.stop);
    if (kind !== "Upstash") return { settings: { REDIS_URL: redis.url }, fail: redis.stop };
    const upstash = await startUpstash(redis.url, "token");
    onTestFinished(upstash.stop);
    return {
      settings: { UPSTASH_REDIS_REST_URL: upstash.url, UPSTASH_REDIS_REST_TOKEN: "token" },
      fail: () => (upstash.state.hanging = true),
    };
  }

  test("shares one count between instances, as the doctor finds, and keeps limiting when the store fails", async () => {
    const { settings, fail } = await store();
    expect((await checkRedis(parseConfig(settings))).status).toBe("ok");
    const both = [await limiter(settings), await limiter(settings)];
    // Each instance alone would admit all six. A fresh key each time lets a busy machine or a minute's turn pass.
    let key = 0;
    await expect.poll(() => knock(both, `${key++}`, 6), { timeout: 20_000 }).toEqual({ accepted: 3, flood: 3 });
    await expect.poll(() => crowd(both[0], `${key++}`, 10, right), { timeout: 20_000 }).toEqual({ accepted: 10 });
    for (const key of "abcdefgh") await both[0].admit(key);
    expect(both[0].storeIsDown()).toBe(false);

    fail();
    const logged = both[0].log.warn.mock.calls.length;
    expect(await knock([both[0]], "new", 5)).toEqual({ accepted: 3, flood: 2 });
    expect(both[0].log.warn).toHaveBeenCalledTimes(logged + 1);
  });
});

test("counts in a store that is slow to answer, and finds it again after it was down", async ({ skip }) => {
  skip(...without("redis"));
  const redis = await startRedis();
  const upstash = await startUpstash(redis.url, "token");
  onTestFinished(() => (upstash.stop(), void redis.stop()));
  const alone = await limiter({ UPSTASH_REDIS_REST_URL: upstash.url, UPSTASH_REDIS_REST_TOKEN: "token" });
  let key = 0;
  const isDown = () => alone.admit(`${key++}`).then(alone.storeIsDown);
  upstash.state.hanging = true;
  expect(await isDown()).toBe(true);
  Object.assign(upstash.state, { hanging: false, delayMs: 240 });
  await expect.poll(isDown, { timeout: 20_000 }).toBe(false);
  expect(await isDown()).toBe(false);
});

test("names its host to a Redis behind TLS, and the doctor fails one that only answers a ping", async ({ skip }) => {
  skip(...without("redis", "openssl"));
  const [redis, folder] = [await startRedis(), makeScratchDataDir()];
  const { cert, key } = makeCertificates(folder);
  const context = tls.createSecureContext({ cert: readFileSync(cert), key: readFileSync(key) });
  // It has no certificate but the one that is asked for by name.
  const front = tls.createServer({ SNICallback: (_, done) => done(null, context) }, (socket) =>
    socket
      .on("error", () => {})
      .pipe(net.connect(redis.port, "127.0.0.1").on("error", () => {}))
      .pipe(socket),
  );
  await once(front.listen(0, "localhost"), "listening");
  onTestFinished(() => (vi.unstubAllEnvs(), front.close(), redis.stop(), removeScratchDataDir(folder)));
  const check = () => checkRedis(parseConfig({ REDIS_URL: `rediss://localhost:${front.address().port}` }));
  expect((await check()).detail).toContain("NODE_EXTRA_CA_CERTS");
  vi.stubEnv("NODE_TLS_REJECT_UNAUTHORIZED", "0");
  expect((await check()).status).toBe("ok");

  const admin = new Redis(redis.url);
  await admin.call("ACL", "SETUSER", "default", "-@scripting").finally(() => admin.disconnect());
  expect(await check()).toEqual({ status: "failed", detail: expect.stringContaining("may run scripts") });
});
