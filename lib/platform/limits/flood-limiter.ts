import type { Refusal } from "@/lib/platform/outcome";
import { within } from "@/lib/platform/within";
import pLimit, { type LimitFunction } from "p-limit";
import { RateLimiterMemory, RateLimiterRes } from "rate-limiter-flexible";
import { MINUTE, SECOND } from "../clock";
import type { Config } from "../config/config";
import type { Log } from "../log";
import { accepted, refused, type Outcome } from "../outcome";
import { openFloodStore } from "./flood-store";

export interface FloodLimiter {
  /** Counts one request against the limit. */
  admit(key: string): Promise<Outcome<"flood">>;
  /** For what guesses nothing and mails nobody. Only the ceiling holds it, which each instance counts by itself. */
  admitRoutine(key: string, weight?: number): Promise<Outcome<"flood">>;
  /** Counts before `work` is run, so that guesses sent together can't overdraw the limit, and takes that back if it succeeds. */
  attempt<Result extends { ok: boolean }>(key: string, work: () => Promise<Result>): Promise<Result | Refusal<"flood">>;
  storeIsDown(): boolean;
  close(): void;
}

/** The ceiling, as a multiple of the limit. */
const CEILING = 50;

/** Enough for a cold connection to another continent. */
export const STORE_PATIENCE_MS = 1500;
/** Once the store is known to be down, no request waits for it longer than this. */
const WAIT_WHILE_DOWN_MS = 100;

/** Counts in Upstash or Redis when one is set, and always in the process, which decides if the store does not answer. */
export async function createFloodLimiter(config: Config, log: Log): Promise<FloodLimiter> {
  const limit = config.FLOOD_LIMIT_PER_MINUTE;
  const inMinute = (points: number): RateLimiterMemory => new RateLimiterMemory({ points, duration: MINUTE / SECOND });
  const [local, ceiling] = [inMinute(limit), inMinute(limit * CEILING)];
  const store = await openFloodStore(config);
  const lines = new Map<string, LimitFunction>();
  let storeIsDown = false;

  function noteDown(err: unknown): undefined {
    if (!storeIsDown) log.warn({ err }, "the flood limiter's store does not answer; counting in this process");
    storeIsDown = true;
  }

  function askStore(key: string): Promise<Counted | undefined> | undefined {
    if (!store) return undefined;
    // An answer that comes too late for its own request still shows that the store is back.
    const answer = within(STORE_PATIENCE_MS, store.count(key)).then(({ admitted, until, asked }) => {
      if (storeIsDown && asked) log.info("the flood limiter's store is back");
      storeIsDown &&= !asked;
      return admitted ? accepted({ until }) : refused("flood", { until });
    }, noteDown);
    return storeIsDown ? within(WAIT_WHILE_DOWN_MS, answer).catch(() => undefined) : answer;
  }

  async function take(key: string): Promise<Outcome<"flood", { giveBack(): Promise<void> }>> {
    const [inProcess, inStore] = await Promise.all([askProcess(local, key), askStore(key)]);
    // Only to the minute that it was taken from. In the next it would be one more guess.
    const isCurrent = (counted: Counted | undefined): boolean => Boolean(counted?.ok && counted.until > new Date());
    async function giveBack(): Promise<void> {
      if (isCurrent(inProcess)) await local.reward(key);
      if (store && isCurrent(inStore)) await within(STORE_PATIENCE_MS, store.count(key, -1)).catch(noteDown);
    }
    const decided = inStore ?? inProcess;
    return decided.ok ? accepted({ giveBack }) : decided;
  }

  /** What is under way is counted too, so a crowd waits its turn here, and is not refused for its own size. */
  async function inLine<Result>(key: string, work: () => Promise<Result>): Promise<Result> {
    const line = lines.get(key) ?? pLimit(Math.ceil(limit / 4));
    lines.set(key, line);
    try {
      return await line(work);
    } finally {
      setImmediate(() => line.activeCount + line.pendingCount === 0 && lines.get(key) === line && lines.delete(key));
    }
  }

  return {
    admit: take,
    admitRoutine: (key, weight) => askProcess(ceiling, key, weight),
    async attempt(key, work) {
      const underCeiling = await askProcess(ceiling, key);
      if (!underCeiling.ok) return underCeiling;
      return inLine(key, async () => {
        const taken = await take(key);
        if (!taken.ok) return taken;
        const outcome = await work();
        if (outcome.ok) await taken.giveBack();
        return outcome;
      });
    },
    storeIsDown: () => storeIsDown,
    close: () => store?.close(),
  };
}

/** With the end of the minute that it was counted in. */
type Counted = Outcome<"flood", { until: Date }>;

async function askProcess(limiter: RateLimiterMemory, key: string, weight: number = 1): Promise<Counted> {
  const until = ({ msBeforeNext }: RateLimiterRes): Date => new Date(Date.now() + msBeforeNext);
  try {
    return accepted({ until: until(await limiter.consume(key, weight)) });
  } catch (over) {
    if (!(over instanceof RateLimiterRes)) throw over;
    return refused("flood", { until: until(over) });
  }
}
