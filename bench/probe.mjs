// Loaded into each server under test. It answers the benchmark's questions about that process.
import { createRequire } from "node:module";
import { monitorEventLoopDelay } from "node:perf_hooks";
import { isMainThread } from "node:worker_threads";

if (isMainThread) {
  let statements = 0;
  const { prototype } = createRequire(import.meta.url)("pg").Client;
  prototype.query = new Proxy(prototype.query, {
    apply: (query, client, args) => (statements++, Reflect.apply(query, client, args)),
  });

  const delay = monitorEventLoopDelay({ resolution: 1 });
  process.on("message", (question) => {
    const { user, system } = process.cpuUsage();
    process.send?.({
      cpuMs: (user + system) / 1000,
      statements,
      residentMb: process.memoryUsage.rss() / 2 ** 20,
      peakMb: process.resourceUsage().maxRSS / 1024,
      stallMs: delay.max / 1e6,
    });
    delay.reset();
    if (question === "watch for stalls") delay.enable();
    else delay.disable();
  });
}
