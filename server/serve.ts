import { FIRST_LINK_MS, firstOperatorLink } from "@/lib/operator/first-operator";
import { loadConfig, type Config } from "@/lib/platform/config/config";
import { SetupError } from "@/lib/platform/config/setup-error";
import { contextFor } from "@/lib/platform/context";
import { sharePlatform } from "@/lib/platform/platform";
import { formatDuration } from "@/lib/platform/text/format";
import { listenOnOwnPorts } from "@/lib/protocols/protocols";
import path from "node:path";
import { exposureWarnings, warnLoudly } from "./exposure";
import { compileWasmSparingly, holdHeapDown } from "./heap";
import { startListener } from "./http/listener";
import { checkPort } from "./http/port";
import { startHeartbeat } from "./keys/instances";
import { tryMailOfNewInstall } from "./mail-alarm";
import { openPlatform } from "./open-platform";
import { createTeardown, STOP_SIGNALS, whenNpmEnds } from "./teardown";
import { startWorker } from "./worker";

export interface ServeOptions {
  dev: boolean;
  build?: (dataDir: string) => void;
}

/** Runs Sallyport until the process is told to stop. */
export async function serve({ dev, build }: ServeOptions): Promise<never> {
  Object.assign(process.env, { NODE_ENV: dev ? "development" : "production" });
  holdHeapDown();
  compileWasmSparingly();

  const config = loadConfig();
  await checkPort(config);
  build?.(config.DATA_DIR);

  // Ctrl+C arrives twice, from the terminal and from npm, so the handlers stay in place.
  const stopRequested = new Promise<undefined>((resolve) => {
    for (const signal of STOP_SIGNALS) process.on(signal, () => resolve(undefined));
    whenNpmEnds(() => resolve(undefined));
  });
  // A closed terminal or pipe must not cut the teardown short.
  for (const stream of [process.stdout, process.stderr]) stream.on("error", () => undefined);

  const teardown = createTeardown();
  try {
    const opening = openPlatform(config, teardown, { report: console.log });
    const opened = await Promise.race([opening, stopRequested]);
    if (!opened) throw new SetupError("Stopped before the database was ready.");
    const metrics = config.METRICS_TOKEN ? (await import("./metrics")).createMetrics(opened) : undefined;
    const platform = { ...opened, countAttempt: metrics?.countAttempt };
    sharePlatform(platform);
    teardown.add(await startHeartbeat(opened));
    teardown.add(await startWorker(platform));
    for (const stop of await listenOnOwnPorts(platform)) teardown.add(stop);
    teardown.add(await startListener(platform, { dev, metrics }));
    for (const warning of [...opened.database.warnings, ...exposureWarnings(config)]) warnLoudly(warning);
    console.log(readyMessage(config, await firstOperatorLink(contextFor(platform))));
    void tryMailOfNewInstall(contextFor(platform));
    await stopRequested;
    console.log("\nStopping…");
  } finally {
    await teardown.run();
  }
  console.log("Stopped. Your data is kept.");
  process.exit(0);
}

function readyMessage(config: Config, firstLink: string | undefined): string {
  const outbox = path.join(config.DATA_DIR, "outbox");
  return [
    `\n${config.APP_NAME} is ready at ${config.APP_URL}`,
    ...(config.SMTP_URL ? [] : [`No SMTP_URL is set, so mail is printed here and saved in ${outbox}.`]),
    ...(firstLink
      ? [
          `\nThere is no account yet. This link makes the first operator, and works once, for ${formatDuration(FIRST_LINK_MS)}:\n${firstLink}\n`,
        ]
      : []),
    "Press Ctrl+C to stop.\n",
  ].join("\n");
}
