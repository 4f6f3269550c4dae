import { defineConfig } from "vitest/config";

export default defineConfig({
  resolve: { alias: { "@": import.meta.dirname } },
  test: {
    include: ["{app,cli,lib,scripts,server,test}/**/*.test.ts"],
    globalSetup: "test/global-setup.ts",
    setupFiles: "test/seed.ts",
    maxWorkers: 2,
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
