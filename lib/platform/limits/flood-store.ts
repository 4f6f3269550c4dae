import type { RatelimitConfig } from "@upstash/ratelimit";
import { Redis as Upstash } from "@upstash/redis";
import { Redis } from "ioredis";
import { createHash } from "node:crypto";
import type { Config } from "../config/config";

export interface FloodStore {
  redis: RatelimitConfig["redis"];
  ping(): Promise<unknown>;
  close(): void;
}

export function openFloodStore(config: Config): FloodStore | undefined {
  const { UPSTASH_REDIS_REST_URL: url, UPSTASH_REDIS_REST_TOKEN: token, REDIS_URL } = config;
  if (!url || !token) return REDIS_URL ? openPlainRedis(REDIS_URL) : undefined;
  // The limiter stops waiting much sooner. This ends the request itself, so that they cannot pile up.
  const redis = new Upstash({
    url,
    token,
    retry: false,
    enableTelemetry: false,
    signal: () => AbortSignal.timeout(3000),
  });
  return { redis, ping: () => redis.ping(), close() {} };
}

/** Gives plain Redis the two calls that @upstash/ratelimit's sliding window makes. */
function openPlainRedis(url: string): FloodStore {
  // A failed connection also fails the commands that wait for it, and the limiter logs those.
  let cause: unknown;
  const client = new Redis(url, { maxRetriesPerRequest: 0, commandTimeout: 1000 }).on(
    "error",
    (error) => (cause = error),
  );
  const ping = (): Promise<unknown> => client.ping().catch((error: unknown) => Promise.reject(cause ?? error));
  const sha1 = (script: string): string => createHash("sha1").update(script).digest("hex");
  const loadedAs = new Map<string, string>();

  const scripting = {
    evalsha: (sha: string, keys: string[], args: (string | number)[]): Promise<unknown> =>
      client.evalsha(loadedAs.get(sha) ?? sha, keys.length, ...keys, ...args),
    eval(script: string, keys: string[], args: (string | number)[]): Promise<unknown> {
      // Only Upstash knows this flag. Dropping it changes the SHA under which Redis keeps the script.
      const portable = script.replace(/^#!lua flags=allow-key-locking\n/, "");
      loadedAs.set(sha1(script), sha1(portable));
      return client.eval(portable, keys.length, ...keys, ...args);
    },
  };
  return { redis: scripting as unknown as FloodStore["redis"], ping, close: () => client.disconnect() };
}
