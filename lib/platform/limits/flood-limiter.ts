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

/** Enough for a cold connection to another continent. */
export const STORE_PATIENCE_MS = 1500;
/** Once the store is known to be down, no request waits for it longer than this. */
const WAIT_WHILE_DOWN_MS = 100;

/** Counts in Upstash or Redis when one is set, and always in the process, which decides if the store does not answer. */
export function createFloodLimiter(config: Config, log: Log): FloodLimiter {
  const limit = config.FLOOD_LIMIT_PER_MINUTE;
  const local = new RateLimiterMemory({ points: limit, duration: MINUTE / SECOND });
  const store = openFloodStore(config);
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

  function noteDown(err: unknown): undefined {
    if (!storeIsDown) log.warn({ err }, "the flood limiter's store does not answer; counting in this process");
    storeIsDown = true;
  }

  function askStore(key: string): Promise<Outcome<"flood"> | undefined> | undefined {
    if (!store) return undefined;
    // An answer that comes too late for its own request still shows that the store is back.
    const answer = within(STORE_PATIENCE_MS, store.count(key)).then(({ admitted, until, asked }) => {
      if (storeIsDown && asked) log.info("the flood limiter's store is back");
      storeIsDown &&= !asked;
      return admitted ? accepted() : refused("flood", { until });
    }, noteDown);
    return storeIsDown ? within(WAIT_WHILE_DOWN_MS, answer).catch(() => undefined) : answer;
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

export function within<Result>(milliseconds: number, work: Promise<Result>): Promise<Result> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error(`no answer in ${milliseconds} ms`)), milliseconds);
    void work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
