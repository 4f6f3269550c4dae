import { SHORT_LIFE_FLAGS } from "@/scripts/test-run/node-flags";
import { locateCluster, recordedPort } from "@/server/database/cluster";
import { makeScratchDataDir, removeScratchDataDir } from "@/server/database/scratch";
import { createTeardown } from "@/server/teardown";
import { environment } from "@/test/environment";
import { freePort } from "@/test/port";
import { sql } from "@/test/sql";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import path from "node:path";
import { openCore } from "./seed";

/** Runs what an npm script runs. */
export function launch(args: string[], given: Record<string, string>, tree = ".", flags = SHORT_LIFE_FLAGS) {
  const child = spawn(process.execPath, [...flags, "scripts/launch.mjs", ...args], {
    cwd: tree,
    env: environment(given),
  });
  const run = { child, stdout: "", output: "", exited: once(child, "close").then(([code]) => code) };
  child.stdout.on("data", (text) => (run.stdout += text));
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (run.output += text));
  return run;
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
      const run = (product.run = launch(["start"], env, tree, flags));
      await new Promise((resolve, reject) => {
        run.child.stdout.on("data", () => run.output.includes("is ready at") && resolve(undefined));
        run.exited.then(() => reject(new Error(run.output)));
      });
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
    core: () => (core ??= openCore(product, teardown, tree)),
    /** Runs the `sallyport` command with this product's settings. */
    async command(args: string[], input = "") {
      const run = launch(["sallyport", ...args], env);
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
