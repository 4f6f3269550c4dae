import { redisIsMissing, startRedis, startUpstash } from "@/test/redis";
import { tally } from "@/test/world";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { parseConfig } from "../config/config";
import { createFloodLimiter } from "./flood-limiter";

function limiter(settings = {}) {
  const log = { warn: vi.fn(), info: vi.fn() };
  const made = createFloodLimiter(parseConfig({ FLOOD_LIMIT_PER_MINUTE: "3", ...settings }), log);
  onTestFinished(made.close);
  return { ...made, log };
}

async function knock(limiters, key, count) {
  const outcomes = [];
  for (let index = 0; index < count; index++) outcomes.push(await limiters[index % limiters.length].admit(key));
  return tally(outcomes);
}

test("counts each address apart in the process", async () => {
  const alone = limiter();
  expect(await knock([alone], "a", 5)).toEqual({ accepted: 3, flood: 2 });
  expect(await knock([alone], "b", 1)).toEqual({ accepted: 1 });
});

describe.skipIf(redisIsMissing).each(["Redis", "Upstash"])("with %s", (kind) => {
  async function store() {
    const redis = await startRedis();
    onTestFinished(redis.stop);
    if (kind === "Redis") return { settings: { REDIS_URL: redis.url }, fail: redis.stop };
    const upstash = await startUpstash(redis.url, "token");
    onTestFinished(upstash.stop);
    return {
      settings: { UPSTASH_REDIS_REST_URL: upstash.url, UPSTASH_REDIS_REST_TOKEN: "token" },
      fail: () => (upstash.state.hanging = true),
    };
  }

  test("shares one count between instances", async () => {
    const { settings } = await store();
    const both = [limiter(settings), limiter(settings)];
    // Each instance alone would admit all six. A fresh key each time lets a busy machine or a minute's turn pass.
    let key = 0;
    await expect.poll(() => knock(both, `${key++}`, 6), { timeout: 20_000 }).toEqual({ accepted: 3, flood: 3 });
  });

  test("keeps limiting when the store fails, and logs that once", async () => {
    const { settings, fail } = await store();
    fail();
    const alone = limiter(settings);
    expect(await knock([alone], "a", 5)).toEqual({ accepted: 3, flood: 2 });
    expect(alone.log.warn).toHaveBeenCalledOnce();
  });
});
