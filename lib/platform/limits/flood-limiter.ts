import { Ratelimit } from "@upstash/ratelimit";
import { RateLimiterMemory, RateLimiterRes } from "rate-limiter-flexible";
import { MINUTE, SECOND } from "../clock";
import type { Config } from "../config/config";
import type { Log } from "../log";
import { accepted, refused, type Outcome } from "../outcome";
import { openFloodStore } from "./flood-store";

export interface FloodLimiter {
  admit(key: string): Promise<Outcome<"flood">>;
  storeIsDown(): boolean;
  close(): void;
}

const STORE_TIMEOUT_MS = 200;

/** Counts in Upstash or Redis when one is set, and always in the process, which decides if the store does not answer. */
export function createFloodLimiter(config: Config, log: Log): FloodLimiter {
  const limit = config.FLOOD_LIMIT_PER_MINUTE;
  const local = new RateLimiterMemory({ points: limit, duration: MINUTE / SECOND });
  const store = openFloodStore(config);
  const shared =
    store &&
    new Ratelimit({
      redis: store.redis,
      limiter: Ratelimit.slidingWindow(limit, "60 s"),
      prefix: "sallyport:flood",
      timeout: STORE_TIMEOUT_MS,
      enableTelemetry: false,
    });
  let storeIsDown = false;

  async function askProcess(key: string): Promise<Outcome<"flood">> {
    try {
      await local.consume(key);
      return accepted();
    } catch (over) {
      if (!(over instanceof RateLimiterRes)) throw over;
      return refused("flood", { until: new Date(Date.now() + over.msBeforeNext) });
    }
  }

  async function askStore(key: string): Promise<Outcome<"flood"> | undefined> {
    if (!shared) return undefined;
    try {
      const answer = await shared.limit(key);
      // On a time-out the library answers "success", which would lift the limit just when it is needed.
      if (answer.reason === "timeout") throw new Error(`no answer in ${STORE_TIMEOUT_MS} ms`);
      if (storeIsDown) log.info("the flood limiter's store is back");
      storeIsDown = false;
      return answer.success ? accepted() : refused("flood", { until: new Date(answer.reset) });
    } catch (err) {
      if (!storeIsDown) log.warn({ err }, "the flood limiter's store does not answer; counting in this process");
      storeIsDown = true;
      return undefined;
    }
  }

  return {
    async admit(key) {
      const [inProcess, inStore] = await Promise.all([askProcess(key), askStore(key)]);
      return inStore ?? inProcess;
    },
    storeIsDown: () => storeIsDown,
    close: () => store?.close(),
  };
}
