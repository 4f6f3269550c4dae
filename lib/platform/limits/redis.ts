import type { RatelimitConfig } from "@upstash/ratelimit";
import { Cluster, Redis, type RedisOptions } from "ioredis";
import { createHash } from "node:crypto";
import { isIP } from "node:net";

export interface Scripting {
  redis: RatelimitConfig["redis"];
  close(): void;
}

/** Gives plain Redis, or a Redis Cluster, the two calls that @upstash/ratelimit's sliding window makes. */
export function openRedis(url: string): Scripting {
  const { protocol, hostname } = new URL(url);
  // Hosted Redis often has many databases behind one address, and tells them apart by this name.
  const tls =
    protocol === "rediss:" ? { servername: isIP(hostname.replace(/^\[|\]$/g, "")) ? undefined : hostname } : undefined;
  const options = { maxRetriesPerRequest: 0, commandTimeout: 3000, tls } satisfies RedisOptions;

  // A failed connection also fails the commands that wait for it, with a message that does not say why.
  let cause: unknown;
  const noteCause = (error: unknown): unknown => (cause = error);
  const single = new Redis(url, options).on("error", noteCause).on("ready", () => (cause = undefined));
  let cluster: Cluster | undefined;

  function openCluster(): Cluster {
    const { host, port, username, password } = single.options;
    const redisOptions = { ...options, username, password };
    return new Cluster([{ host, port }], { redisOptions, clusterRetryStrategy: () => 500 }).on("error", noteCause);
  }

  async function run(
    command: "eval" | "evalsha",
    script: string,
    keys: string[],
    args: (string | number)[],
  ): Promise<unknown> {
    try {
      // A cluster that is down would queue commands without end.
      if (cluster?.status === "reconnecting") throw cause ?? new Error("the cluster can't be reached");
      return await (cluster ?? single)[command](script, keys.length, ...keys, ...args);
    } catch (error) {
      if (!/^ReplyError: MOVED /.test(`${error}`))
        throw (error as Error).name === "MaxRetriesPerRequestError" ? (cause ?? error) : error;
      // Only a cluster says this, so it needs no setting of its own.
      cluster ??= openCluster();
      return cluster[command](script, keys.length, ...keys, ...args);
    }
  }

  const sha1 = (script: string): string => createHash("sha1").update(script).digest("hex");
  const loadedAs = new Map<string, string>();
  const scripting = {
    evalsha: (sha: string, keys: string[], args: (string | number)[]): Promise<unknown> =>
      run("evalsha", loadedAs.get(sha) ?? sha, keys, args),
    eval(script: string, keys: string[], args: (string | number)[]): Promise<unknown> {
      // Only Upstash knows this flag. Dropping it changes the SHA under which Redis keeps the script.
      const portable = script.replace(/^#!lua flags=allow-key-locking\n/, "");
      loadedAs.set(sha1(script), sha1(portable));
      return run("eval", portable, keys, args);
    },
  };
  return {
    redis: scripting as unknown as Scripting["redis"],
    close() {
      single.disconnect();
      cluster?.disconnect();
    },
  };
}
