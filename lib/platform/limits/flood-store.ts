import type { Config } from "@/lib/platform/config/config";
import type { Scripting } from "./redis";

/** The count that instances share. */
export interface FloodStore {
  /** `asked` is false where the answer came from the library's memory of an earlier refusal. */
  count(key: string, amount?: 1 | -1): Promise<{ admitted: boolean; until: Date; asked: boolean }>;
  close(): void;
}

export async function openFloodStore(config: Config): Promise<FloodStore | undefined> {
  const scripting =
    (await openUpstash(config)) ?? (config.REDIS_URL && (await import("./redis")).openRedis(config.REDIS_URL));
  if (!scripting) return undefined;
  const { Ratelimit } = await import("@upstash/ratelimit");
  const shared = new Ratelimit({
    redis: scripting.redis,
    limiter: Ratelimit.slidingWindow(config.FLOOD_LIMIT_PER_MINUTE, "60 s"),
    prefix: "sallyport:flood",
    // On a time-out of its own the library answers "success", which would lift the limit just when it is needed.
    timeout: 0,
    enableTelemetry: false,
  });
  return {
    async count(key, rate = 1) {
      // One script reads two windows. The braces keep both in one slot of a Redis Cluster.
      const { success, reset, reason } = await shared.limit(`{${key}}`, { rate });
      return { admitted: success, until: new Date(reset), asked: reason !== "cacheBlock" };
    },
    close: scripting.close,
  };
}

async function openUpstash({
  UPSTASH_REDIS_REST_URL: url,
  UPSTASH_REDIS_REST_TOKEN: token,
}: Config): Promise<Scripting | undefined> {
  if (!url || !token) return undefined;
  // The limiter stops waiting sooner. This ends the request itself, so that they cannot pile up.
  const redis = new (await import("@upstash/redis")).Redis({
    url,
    token,
    retry: false,
    enableTelemetry: false,
    signal: () => AbortSignal.timeout(3000),
  });
  return { redis, close: () => undefined };
}
