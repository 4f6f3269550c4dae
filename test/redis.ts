import { freePort } from "@/server/http/port";
import { Redis } from "ioredis";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";

/** CI installs Redis, so there a missing one fails the tests rather than skipping them. */
export const redisIsMissing = !process.env.CI && Boolean(spawnSync("redis-server", ["--version"]).error);
if (redisIsMissing) console.warn("Skipping the Redis and Upstash tests: redis-server is not installed.");

export async function startRedis() {
  const port = await freePort();
  const child = spawn("redis-server", ["--port", `${port}`, "--bind", "127.0.0.1", "--save", ""]);
  await new Promise((resolve, reject) => {
    child.on("error", reject).stdout.on("data", (output) => /Ready to accept/.test(output) && resolve(undefined));
  });
  return { url: `redis://127.0.0.1:${port}`, stop: () => child.kill("SIGKILL") };
}

/** Upstash's REST protocol in front of a real Redis, for the real Upstash client. */
export async function startUpstash(redisUrl: string, token: string) {
  const redis = new Redis(redisUrl).on("error", () => {});
  const state = { hanging: false };
  const run = ([name, ...args]) =>
    redis.call(name, ...args.map((arg) => String(arg).replace(/^#!lua.*\n/, ""))).then(
      (result) => ({ result }),
      (error) => ({ error: error.message }),
    );
  const server = createServer(async (request, response) => {
    if (state.hanging) return;
    if (request.headers.authorization !== `Bearer ${token}`)
      return response.writeHead(401).end('{"error":"Unauthorized"}');
    const body = JSON.parse(await text(request));
    response.end(JSON.stringify(request.url === "/pipeline" ? await Promise.all(body.map(run)) : await run(body)));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const stop = () => {
    server.close().closeAllConnections();
    redis.disconnect();
  };
  return { url: `http://127.0.0.1:${server.address().port}`, state, stop };
}
