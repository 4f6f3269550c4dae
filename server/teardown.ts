import { constants } from "node:os";

export interface Teardown {
  add(step: () => unknown): void;
  /** Closes what is still being opened, should the teardown come before it is. */
  own<Opened>(opening: Promise<Opened>, close: (opened: Opened) => unknown): Promise<Opened>;
  /** Runs the steps newest first. One that fails does not keep the rest from running. */
  run(): Promise<void>;
  /** Whether a signal cut the work short. */
  interrupted: boolean;
}

export const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

export function createTeardown(): Teardown {
  const steps: (() => unknown)[] = [];
  let running = Promise.resolve();

  async function runSteps(): Promise<void> {
    for (let step = steps.pop(); step; step = steps.pop()) {
      try {
        await step();
      } catch (error) {
        console.error(`While stopping: ${(error as Error).message}`);
      }
    }
  }

  return {
    interrupted: false,
    add: (step) => void steps.push(step),
    own(opening, close) {
      steps.push(() => opening.then(close, () => undefined));
      return opening;
    },
    run: () => (running = running.then(runSteps)),
  };
}

/** Also on Ctrl+C, which would otherwise leave PostgreSQL running: it has a session of its own, and never sees the signal. */
export async function withTeardown<Result>(work: (teardown: Teardown) => Promise<Result>): Promise<Result> {
  const teardown = createTeardown();
  const interrupt = (signal: NodeJS.Signals): void => {
    teardown.interrupted = true;
    void teardown.run().then(() => process.exit(128 + constants.signals[signal]));
  };
  for (const signal of STOP_SIGNALS) process.on(signal, interrupt);
  const unwatch = whenNpmEnds(() => interrupt("SIGTERM"));
  try {
    return await work(teardown);
  } finally {
    await teardown.run();
    unwatch();
    for (const signal of STOP_SIGNALS) process.off(signal, interrupt);
  }
}

const PARENT = process.ppid;

/** npm passes a signal on to the shell that it ran us in, and some shells die of it without passing it further. */
export function whenNpmEnds(stop: () => void): () => void {
  const timer = process.env.npm_lifecycle_event
    ? setInterval(() => process.ppid !== PARENT && stop(), 250).unref()
    : undefined;
  return () => clearInterval(timer);
}
