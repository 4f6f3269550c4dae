import { loadConfig, type Config } from "@/lib/platform/config/config";
import { sharePlatform } from "@/lib/platform/platform";
import path from "node:path";
import { exposureWarnings } from "./exposure";
import { holdHeapDown } from "./heap";
import { startListener } from "./http/listener";
import { checkPort } from "./http/port";
import { followKeyChanges } from "./keys/instances";
import { openPlatform } from "./open-platform";
import { createTeardown } from "./teardown";
import { startWorker } from "./worker";

export interface ServeOptions {
  dev: boolean;
  build?: (dataDir: string) => void;
}

/** Runs Sallyport until the process is told to stop. */
export async function serve({ dev, build }: ServeOptions): Promise<never> {
  Object.assign(process.env, { NODE_ENV: dev ? "development" : "production" });
  holdHeapDown();
  const parent = process.ppid;
  const config = loadConfig();
  await checkPort(config);
  build?.(config.DATA_DIR);

  // Ctrl+C arrives twice, from the terminal and from npm, so the handlers stay in place. A signal during the start
  // takes effect after it, which leaves no database running that the teardown does not know of.
  const stopRequested = new Promise((resolve) => {
    for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, resolve);
    // npm passes a signal on to the shell that it ran us in, and some shells die of it without passing it further.
    if (process.env.npm_lifecycle_event) setInterval(() => process.ppid !== parent && resolve(undefined), 250).unref();
  });
  // A closed terminal or pipe must not cut the teardown short.
  for (const stream of [process.stdout, process.stderr]) stream.on("error", () => undefined);

  const teardown = createTeardown();
  try {
    const opened = await openPlatform(config, teardown, { report: console.log });
    const metrics = config.METRICS_TOKEN ? (await import("./metrics")).createMetrics(opened) : undefined;
    const platform = { ...opened, countAttempt: metrics?.countAttempt };
    sharePlatform(platform);
    teardown.add(await followKeyChanges(opened));
    teardown.add(await startWorker(platform));
    teardown.add(await startListener(platform, { dev, metrics }));
    for (const warning of exposureWarnings(config)) console.error(loud(warning));
    console.log(readyMessage(config));
    await stopRequested;
    console.log("\nStopping…");
  } finally {
    await teardown.run();
  }
  console.log("Stopped. Your data is kept.");
  process.exit(0);
}

function loud(warning: string): string {
  const rule = "!".repeat(80);
  return `\n${rule}\nWARNING: ${warning}\n${rule}`;
}

function readyMessage(config: Config): string {
  const outbox = path.join(config.DATA_DIR, "outbox");
  return [
    `\n${config.APP_NAME} is ready at ${config.APP_URL}`,
    ...(config.SMTP_URL ? [] : [`No SMTP_URL is set, so mail is printed here and saved in ${outbox}.`]),
    "Press Ctrl+C to stop.\n",
  ].join("\n");
}
