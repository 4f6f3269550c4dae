import pLimit from "p-limit";
import type { Server } from "./servers";

export type Operation = () => Promise<unknown>;

/** Something to measure. `prepare` does what must come before `count` operations, outside the measurement. */
export interface Contestant {
  label: string;
  server: Server;
  prepare(count: number): Promise<Operation[]>;
}

export interface Figures {
  side: string;
  concurrency: number;
  perSecond: number;
  p50Ms: number;
  p99Ms: number;
  /** The app's and the database's together. */
  cpuMs: number;
  databaseCpuMs: number;
  statements: number;
}

export interface Plan {
  /** The warm-up goes in batches of this size, and ends between these two counts of them. */
  batch: number;
  leastBatches: number;
  mostBatches: number;
  rounds: number;
  perRound: number;
}

export interface Contest {
  figures: Figures[];
  /** How many operations each side ran before it was measured. */
  warmUp: number;
  /** For each side, its CPU per operation in each batch of the warm-up. */
  cpuWhileWarming: Record<string, number[]>;
  /** For each side, its CPU per operation in each round, added over the concurrencies. */
  cpuByRound: Record<string, number[]>;
}

/** One batch of operations. */
interface Sample {
  times: number[];
  wallMs: number;
  appMs: number;
  databaseMs: number;
  statements: number;
}

const CONCURRENCIES = [1, 16];

/** Gives how long each took. */
export async function runAll(operations: Operation[], concurrency: number): Promise<number[]> {
  return pLimit(concurrency).map(operations, async (operation) => {
    const startedAt = performance.now();
    await operation();
    return performance.now() - startedAt;
  });
}

async function sample(
  { server, prepare }: Contestant,
  count: number,
  concurrency: number,
  databaseCpu: () => number,
): Promise<Sample> {
  const operations = await prepare(count);
  const [before, databaseBefore, startedAt] = [await server.read(), databaseCpu(), performance.now()];
  const times = await runAll(operations, concurrency);
  const wallMs = performance.now() - startedAt;
  const after = await server.read();
  return {
    times,
    wallMs,
    appMs: after.cpuMs - before.cpuMs,
    databaseMs: databaseCpu() - databaseBefore,
    statements: after.statements - before.statements,
  };
}

function cpuEach({ appMs, databaseMs, times }: Sample): number {
  return (appMs + databaseMs) / times.length;
}

/** Whether the last two batches were not 3% cheaper than the cheapest before them. */
function hasSettled(costs: number[]): boolean {
  return Math.min(...costs.slice(-2)) >= 0.97 * Math.min(...costs.slice(0, -2));
}

/** They take turns here too, since V8 drops the optimised code of a server that stands idle. */
async function warmUp(
  contestants: Contestant[],
  { batch, leastBatches, mostBatches }: Plan,
  databaseCpu: () => number,
): Promise<Pick<Contest, "warmUp" | "cpuWhileWarming">> {
  const runs = contestants.map((contestant) => ({ contestant, costs: [] as number[], settled: false }));
  let batches = 0;
  while (batches < mostBatches && runs.some(({ settled }) => !settled)) {
    batches++;
    for (const run of runs) {
      run.costs.push(cpuEach(await sample(run.contestant, batch, 16, databaseCpu)));
      run.settled ||= batches >= leastBatches && hasSettled(run.costs);
    }
  }
  const curves = runs.map(({ contestant, costs }) => [contestant.label, costs.map((cost) => rounded(cost))]);
  return { warmUp: batches * batch, cpuWhileWarming: Object.fromEntries(curves) };
}

/** The contestants take turns, in an order that reverses each round, so that a change in the machine meets all alike. */
export async function contest(contestants: Contestant[], plan: Plan, databaseCpu: () => number): Promise<Contest> {
  const warmed = await warmUp(contestants, plan, databaseCpu);
  const entries = contestants.map((contestant) => ({ contestant, rounds: [] as Sample[][] }));

  for (let round = 0; round < plan.rounds; round++)
    for (const concurrency of CONCURRENCIES)
      for (const { contestant, rounds } of round % 2 === 0 ? entries : entries.toReversed())
        (rounds[round] ??= []).push(await sample(contestant, plan.perRound, concurrency, databaseCpu));

  return {
    figures: CONCURRENCIES.flatMap((concurrency, index) =>
      entries.map(({ contestant, rounds }) =>
        figuresOf(
          contestant.label,
          concurrency,
          rounds.flatMap((samples) => samples[index] ?? []),
        ),
      ),
    ),
    ...warmed,
    cpuByRound: Object.fromEntries(
      entries.map(({ contestant, rounds }) => [contestant.label, rounds.map((samples) => sum(samples.map(cpuEach)))]),
    ),
  };
}

function figuresOf(side: string, concurrency: number, samples: Sample[]): Figures {
  const times = samples.flatMap((each) => each.times);
  const total = (name: Exclude<keyof Sample, "times">): number => sum(samples.map((each) => each[name]));
  return {
    side,
    concurrency,
    perSecond: rounded((1000 * times.length) / total("wallMs")),
    p50Ms: percentile(times, 50),
    p99Ms: percentile(times, 99),
    cpuMs: rounded((total("appMs") + total("databaseMs")) / times.length, 2),
    databaseCpuMs: rounded(total("databaseMs") / times.length, 2),
    statements: rounded(total("statements") / times.length),
  };
}

/** One side's CPU per operation over another's, across both concurrencies, with its lowest and highest in any round. */
export function cpuRatio(
  { cpuByRound }: Contest,
  over: string,
  under: string,
): { ratio: number; spread: [number, number] } {
  const [above = [], below = []] = [cpuByRound[over], cpuByRound[under]];
  const byRound = above.map((cpu, round) => cpu / (below[round] ?? NaN));
  return {
    ratio: rounded(sum(above) / sum(below), 2),
    spread: [rounded(Math.min(...byRound), 2), rounded(Math.max(...byRound), 2)],
  };
}

function sum(values: number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function percentile(values: number[], rank: number): number {
  return rounded(values.toSorted((a, b) => a - b)[Math.ceil((values.length * rank) / 100) - 1] ?? NaN);
}

export function rounded(value: number, digits: number = 1): number {
  return Number(value.toFixed(digits));
}
