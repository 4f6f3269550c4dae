import { SetupError } from "@/lib/platform/config/setup-error";
import { spawnSync } from "node:child_process";
import path from "node:path";
import { buildIfNeeded } from "../build-app";
import { SHORT_LIFE_FLAGS } from "../test-run/node-flags";
import { runTogether } from "../test-run/together";

const [suite, ...args] = process.argv.slice(2);
if (suite && suite !== "unit" && suite !== "e2e") {
  throw new SetupError("Usage: npm test [-- unit|e2e [arguments for Vitest or Playwright]]");
}

// The tests start the product and its command dozens of times. Node 22 and later then compile their code only once.
process.env.NODE_COMPILE_CACHE ??= path.resolve("node_modules/.cache/compiled");

const vitest = ["node_modules/vitest/vitest.mjs", "run"];
const playwright = [...SHORT_LIFE_FLAGS, "node_modules/playwright/cli.js", "test", "--project=product"];

if (suite !== "unit") buildIfNeeded();
if (suite) {
  const { status } = spawnSync(process.execPath, [...(suite === "unit" ? vitest : playwright), ...args], {
    stdio: "inherit",
  });
  process.exitCode = status ?? 1;
} else {
  console.log("Running the unit, database and browser tests. On two cores that takes about ten minutes.");
  const passed = await runTogether([
    {
      of: "files of unit and database tests",
      weight: 1,
      args: [...vitest, "--maxWorkers=1", "--reporter=dot", "--reporter=./scripts/test-run/vitest-reporter.ts"],
    },
    {
      of: "browser tests",
      weight: 3,
      args: [...playwright, "--reporter=list,./scripts/test-run/playwright-reporter.ts"],
    },
  ]);
  process.exitCode = passed ? 0 : 1;
}
