import { SetupError } from "@/lib/platform/config/setup-error";
import path from "node:path";
import { buildIfNeeded } from "../build-app";
import { runTool } from "../run-tool";

const [suite, ...args] = process.argv.slice(2);
if (suite && suite !== "unit" && suite !== "e2e") {
  throw new SetupError("Usage: npm test [-- unit|e2e [arguments for Vitest or Playwright]]");
}

// The tests start the product and its command dozens of times. Node 22 and later then compile their code only once.
process.env.NODE_COMPILE_CACHE ??= path.resolve("node_modules/.cache/compiled");

if (suite !== "e2e") runTool("vitest/vitest.mjs", ["run", ...args]);
if (suite !== "unit") {
  buildIfNeeded();
  runTool("playwright/cli.js", ["test", "--project=product", ...args]);
}
