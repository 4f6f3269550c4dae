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
  warmUp: number;
  rounds: number;
  perRound: number;
}

/** Gives how long each took. */
export async function runAll(operations: Operation[], concurrency: number): Promise<number[]> {
  return pLimit(concurrency).map(operations, async (operation) => {
    const startedAt = performance.now();
    await operation();
    return performance.now() - startedAt;
  });
}

/** The contestants take turns, in an order that reverses each round, so that a change in the machine meets all alike. */
export async function contest(
  contestants: Contestant[],
  { warmUp, rounds, perRound }: Plan,
  databaseCpu: () => number,
): Promise<Figures[]> {
  for (const { prepare } of contestants) await runAll(await prepare(warmUp), 4);

  const figures: Figures[] = [];
  for (const concurrency of [1, 16]) {
    const tallies = contestants.map((contestant) => ({
      ...contestant,
      times: [] as number[],
      wallMs: 0,
      appMs: 0,
      databaseMs: 0,
      statements: 0,
    }));
    for (let round = 0; round < rounds; round++) {
      for (const tally of round % 2 === 0 ? tallies : tallies.toReversed()) {
        const operations = await tally.prepare(perRound);
        const [before, databaseBefore, startedAt] = [await tally.server.read(), databaseCpu(), performance.now()];
        tally.times.push(...(await runAll(operations, concurrency)));
        tally.wallMs += performance.now() - startedAt;
        const after = await tally.server.read();
        tally.databaseMs += databaseCpu() - databaseBefore;
        tally.appMs += after.cpuMs - before.cpuMs;
        tally.statements += after.statements - before.statements;
      }
    }
    for (const { label, times, wallMs, appMs, databaseMs, statements } of tallies) {
      const each = (total: number): number => rounded(total / times.length);
      figures.push({
        side: label,
        concurrency,
        perSecond: rounded((1000 * times.length) / wallMs),
        p50Ms: percentile(times, 50),
        p99Ms: percentile(times, 99),
        cpuMs: each(appMs + databaseMs),
        databaseCpuMs: each(databaseMs),
        statements: each(statements),
      });
    }
  }
  return figures;
}

/** One side's CPU per operation over another's, across both concurrencies. */
export function cpuRatio(figures: Figures[], over: string, under: string): number {
  const cpu = (label: string): number =>
    figures.reduce((sum, { side, cpuMs }) => (side === label ? sum + cpuMs : sum), 0);
  return rounded(cpu(over) / cpu(under), 2);
}

export function percentile(values: number[], rank: number): number {
  return rounded(values.toSorted((a, b) => a - b)[Math.ceil((values.length * rank) / 100) - 1] ?? NaN);
}

export function rounded(value: number, digits: number = 1): number {
  return Number(value.toFixed(digits));
}
