import { SetupError } from "@/lib/platform/config/setup-error";
import { buildIfNeeded } from "../build-app";
import { runTool } from "../run-tool";

const [suite, ...args] = process.argv.slice(2);
if (suite && suite !== "unit" && suite !== "e2e") {
  throw new SetupError("Usage: npm test [-- unit|e2e [arguments for Vitest or Playwright]]");
}

if (suite !== "e2e") runTool("vitest/vitest.mjs", ["run", ...args]);
if (suite !== "unit") {
  buildIfNeeded();
  runTool("playwright/cli.js", ["test", "--project=product", ...args]);
}
