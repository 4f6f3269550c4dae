import { SECRET_SETTINGS, settings } from "@/lib/platform/config/config";
import { connect } from "@/server/database/migrate";
import { freePort } from "@/server/http/port";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

export interface Reading {
  cpuMs: number;
  statements: number;
  peakMb: number;
  stallMs: number;
}

export interface Server {
  port: number;
  read(question?: "watch for stalls"): Promise<Reading>;
  stop(): Promise<unknown>;
}

/** Every setting is given, if only as empty, so that a developer's `.env` cannot reach in. */
export function cleanEnv(given: Record<string, string>): NodeJS.ProcessEnv {
  const names = [...Object.keys(settings.shape), ...SECRET_SETTINGS.map((name) => `${name}_FILE`)];
  return { ...process.env, ...Object.fromEntries(names.map((name) => [name, ""])), NODE_ENV: "production", ...given };
}

export async function startServer(
  args: string[],
  env: (port: number) => Record<string, string>,
  readyPath: string,
): Promise<Server> {
  const port = await freePort();
  const probe = ["--import", `./${path.posix.join("bench", "probe.mjs")}`];
  const child = spawn(process.execPath, [...probe, ...args], {
    env: cleanEnv({ PORT: String(port), ...env(port) }),
    stdio: ["ignore", "ignore", "pipe", "ipc"],
  });
  let errors = "";
  child.stderr?.on("data", (text: Buffer) => (errors = (errors + text).slice(-2000)));
  const exited = once(child, "close");

  while (
    !(await fetch(`http://127.0.0.1:${port}${readyPath}`).then(
      (response) => response.ok,
      () => false,
    ))
  ) {
    if (child.exitCode !== null) throw new Error(`A server did not start:\n${errors}`);
    await sleep(25);
  }
  return {
    port,
    read: async (question) => (child.send(question ?? "read"), (await once(child, "message"))[0]),
    stop: () => (child.kill(), exited),
  };
}

/** The CPU time of all of PostgreSQL's processes, those that have ended included. */
export async function databaseCpuReader(url: string): Promise<() => number> {
  const [{ folder = "" } = {}] = await query<{ folder: string }>(
    url,
    "SELECT current_setting('data_directory') AS folder",
  );
  const postmaster = readFileSync(path.join(folder, "postmaster.pid"), "utf8").split("\n")[0];
  const TICK_MS = 10;
  return () =>
    readdirSync("/proc")
      .filter((name) => /^\d+$/.test(name))
      .reduce((total, pid) => {
        const fields = statOf(pid);
        return pid === postmaster || fields[1] === postmaster
          ? total + fields.slice(11, 15).reduce((sum, ticks) => sum + Number(ticks) * TICK_MS, 0)
          : total;
      }, 0);
}

function statOf(pid: string): string[] {
  try {
    return readFileSync(`/proc/${pid}/stat`, "utf8").split(") ").at(-1)?.split(" ") ?? [];
  } catch {
    return [];
  }
}

export async function query<Row extends object>(url: string, sql: string, values?: unknown[]): Promise<Row[]> {
  const client = await connect(url);
  return (await client.query<Row>(sql, values).finally(() => client.end())).rows;
}

export async function createDatabase(clusterUrl: string, name: string): Promise<string> {
  await query(clusterUrl, `CREATE DATABASE ${name}`);
  return clusterUrl.replace(/postgres$/, name);
}
