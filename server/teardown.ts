export interface Teardown {
  add(step: () => unknown): void;
  /** Runs the steps newest first. One that fails does not keep the rest from running. */
  run(): Promise<void>;
}

export function createTeardown(): Teardown {
  const steps: (() => unknown)[] = [];
  return {
    add: (step) => void steps.unshift(step),
    async run() {
      for (const step of steps.splice(0)) {
        try {
          await step();
        } catch (error) {
          console.error(`While stopping: ${(error as Error).message}`);
        }
      }
    },
  };
}

export function withTeardown<Result>(work: (teardown: Teardown) => Promise<Result>): Promise<Result> {
  const teardown = createTeardown();
  return work(teardown).finally(teardown.run);
}
