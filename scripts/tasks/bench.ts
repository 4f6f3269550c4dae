import { runBenchmark, runMorning, runProtocols, runSync } from "@/bench/run";
import { SetupError } from "@/lib/platform/config/setup-error";
import { withTeardown } from "@/server/teardown";

const flags = process.argv.slice(2);
if (flags.some((flag) => !["--quick", "--morning", "--sync", "--protocols", "--json"].includes(flag)))
  throw new SetupError("Usage: npm run bench [-- --quick --morning --sync --protocols --json]");
if (process.platform !== "linux")
  throw new SetupError("The benchmark reads the database's CPU time from /proc, so it needs Linux.");

const results = await withTeardown((teardown) =>
  flags.includes("--morning")
    ? runMorning(teardown)
    : flags.includes("--sync")
      ? runSync(flags.includes("--quick"), teardown)
      : flags.includes("--protocols")
        ? runProtocols(flags.includes("--quick"), teardown)
        : runBenchmark(flags.includes("--quick"), teardown),
);
if (flags.includes("--json")) console.log(JSON.stringify(results));
else {
  const { rows, ...summary } = results;
  for (const [name, figures] of Object.entries(rows)) {
    console.log(`\n${name}`);
    console.table(figures);
  }
  console.dir(summary, { depth: null });
}
