import { existsSync } from "node:fs";
import { defineConfig } from "vitest/config";
import { TEST_RUN_FLAGS } from "./scripts/test-run/node-flags.ts";

export default defineConfig({
  resolve: {
    alias: {
      "@/sallyport.config": `${import.meta.dirname}/${existsSync("sallyport.config.ts") ? "sallyport.config.ts" : "server/no-config.ts"}`,
      "@": import.meta.dirname,
      "next/headers": `${import.meta.dirname}/test/request.ts`,
    },
  },
  test: {
    include: ["{app,cli,fixture,lib,scripts,server,test}/**/*.test.ts"],
    globalSetup: "test/global-setup.ts",
    setupFiles: "test/seed.ts",
    // It imports Next's modules in a way that only a bundler resolves.
    server: { deps: { inline: ["next-auth"] } },
    maxWorkers: 2,
    execArgv: TEST_RUN_FLAGS,
    // Each file has a database of its own, so files can share loaded modules.
    isolate: false,
    experimental: { fsModuleCache: true },
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
