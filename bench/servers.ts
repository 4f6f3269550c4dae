import { environment } from "@/fixture/environment";
import { freePort } from "@/fixture/port";
import { sql } from "@/test/sql";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

interface Reading {
  cpuMs: number;
  statements: number;
  residentMb: number;
  peakMb: number;
  stallMs: number;
}

export interface Server {
  port: number;
  read(question?: "watch for stalls"): Promise<Reading>;
  stop(): Promise<unknown>;
}

export async function startServer(
  args: string[],
  env: (port: number) => Record<string, string>,
  readyPath: string,
): Promise<Server> {
  const port = await freePort();
  const probe = ["--import", `./${path.posix.join("bench", "probe.mjs")}`];
  const child = spawn(process.execPath, [...probe, ...args], {
    env: environment({ NODE_ENV: "production", PORT: String(port), ...env(port) }),
    stdio: ["ignore", "ignore", "pipe", "ipc"],
  });
  let errors = "";
  child.stderr?.on("data", (text: Buffer) => (errors = (errors + text).slice(-2000)));
  const exited = once(child, "close");
  // For one that is still starting when the benchmark is interrupted.
  const kill = (): boolean => child.kill();
  process.once("exit", kill);
  child.once("close", () => process.off("exit", kill));

  while (
    !(await fetch(`http://127.0.0.1:${port}${readyPath}`).then(
      (response) => response.ok,
      () => false,
    ))
  ) {
    if ((child.exitCode ?? child.signalCode) !== null) throw new Error(`A server did not start:\n${errors}`);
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
  const [{ folder = "" } = {}] = await sql<{ folder: string }>(
    url,
    "SELECT current_setting('data_directory') AS folder",
  );
  const postmaster = readFileSync(path.join(folder, "postmaster.pid"), "utf8").split("\n")[0];
  return () =>
    readdirSync("/proc")
      .filter((pid) => /^\d+$/.test(pid) && (pid === postmaster || statOf(pid)[1] === postmaster))
      .reduce((total, pid) => total + cpuMsOf(pid), 0);
}

const TICK_MS = 10;

/** Its own time to the nanosecond, where the kernel keeps that, and that of its ended children in ticks. */
function cpuMsOf(pid: string): number {
  const [user = 0, system = 0, ...children] = statOf(pid)
    .slice(11, 15)
    .map((ticks) => Number(ticks) * TICK_MS);
  const exact = Number(readProc(pid, "schedstat").split(" ")[0]) / 1e6;
  return children.reduce((total, ms) => total + ms, exact || user + system);
}

function statOf(pid: string): string[] {
  return readProc(pid, "stat").split(") ").at(-1)?.split(" ") ?? [];
}

/** Empty for a process that has just ended. */
function readProc(pid: string, file: string): string {
  try {
    return readFileSync(`/proc/${pid}/${file}`, "utf8");
  } catch {
    return "";
  }
}

export async function createDatabase(clusterUrl: string, name: string): Promise<string> {
  await sql(clusterUrl, `CREATE DATABASE ${name}`);
  return clusterUrl.replace(/postgres$/, name);
}
