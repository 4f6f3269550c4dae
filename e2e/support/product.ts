import { freePort } from "@/fixture/port";
import { runNode, untilReady } from "@/fixture/process";
import { helpersFor, openCore } from "@/fixture/scratch";
import { SHORT_LIFE_FLAGS } from "@/scripts/test-run/node-flags";
import { locateCluster, recordedPort } from "@/server/database/cluster";
import { makeScratchDataDir, removeScratchDataDir } from "@/server/database/scratch";
import { createTeardown } from "@/server/teardown";
import { sql } from "@/test/sql";
import { readFileSync } from "node:fs";
import path from "node:path";

/** Runs what an npm script runs. */
export function launch(args: string[], given: Record<string, string>, tree = ".", flags = SHORT_LIFE_FLAGS) {
  return runNode([...flags, "scripts/launch.mjs", ...args], given, { cwd: tree });
}

/** The production build as `npm start` serves it, on a scratch data folder. */
export async function startProduct(given: Record<string, string> = {}, tree = ".", flags = undefined) {
  const port = given.PORT ?? (await freePort());
  const dataDir = given.DATA_DIR ?? makeScratchDataDir();
  const env = { PORT: `${port}`, DATA_DIR: dataDir, FLOOD_LIMIT_PER_MINUTE: "100000", ...given };
  const teardown = createTeardown();
  let core;
  const product = {
    url: `http://localhost:${port}`,
    env,
    dataDir,
    run: undefined,
    async start() {
      await untilReady((product.run = launch(["start"], env, tree, flags)));
    },
    async stop(signal = "SIGTERM") {
      core = undefined;
      await teardown.run();
      product.run.child.kill(signal);
      return product.run.exited;
    },
    async remove() {
      await product.stop();
      if (!given.DATA_DIR) removeScratchDataDir(dataDir);
    },
    core: () => (core ??= openCore({ ...env, DATABASE_URL: product.databaseUrl() }, teardown, tree)),
    /** What `sallyport/playwright` gives a test. */
    helpers: async () => helpersFor(await product.core(), env),
    /** Runs the `sallyport` command with this product's settings, but for those that are `changed`. */
    async command(args: string[], input = "", changed = {}) {
      const run = launch(["sallyport", ...args], { ...env, ...changed });
      run.child.stdin.end(input);
      return { code: await run.exited, stdout: run.stdout, output: run.output };
    },
    /** Runs the sweep now rather than at the next minute. */
    sweep: () => product.sql("SELECT graphile_worker.add_job('sweep')"),
    databaseUrl() {
      if (given.DATABASE_URL) return given.DATABASE_URL;
      const password = readFileSync(path.join(dataDir, "secrets", "database-password"), "utf8").trim();
      return `postgres://sallyport:${password}@127.0.0.1:${recordedPort(locateCluster(dataDir))}/postgres`;
    },
    /** The product has no door for tests, so time is made to pass by moving the times that it stored. */
    sql: async (text: string, values?: unknown[]) =>
      core ? (await (await core).pool.query(text, values)).rows : sql(product.databaseUrl(), text, values),
  };
  await product.start();
  return product;
}
