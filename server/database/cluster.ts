import { SetupError } from "@/lib/platform/config/setup-error";
import { execFile } from "node:child_process";
import { randomUUID } from "node:crypto";
import { chownSync, existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { promisify } from "node:util";
import { freePort } from "../http/port";
import { postgresBinaries } from "./binaries";
import { pidFileOf } from "./stale-lock";
import { isOpenToOthers, openFolder, postgresUser, runsAsRoot } from "./unprivileged";

export const SUPERUSER = "sallyport";

/** Where the embedded database's files are: in the data folder, or wherever its `postgres-location` file says. */
export function locateCluster(dataDir: string): string {
  const pointer = path.join(dataDir, "postgres-location");
  if (existsSync(pointer)) {
    const elsewhere = readFileSync(pointer, "utf8").trim();
    if (existsSync(path.dirname(elsewhere))) return elsewhere;
    throw new SetupError(`${pointer} says that the database is in ${elsewhere}, which is gone. Put it back there.`);
  }
  const usual = path.join(dataDir, "postgres");
  if (!runsAsRoot() || existsSync(usual) || isOpenToOthers(dataDir)) return usual;

  const elsewhere = path.join(openFolder(), randomUUID(), "postgres");
  mkdirSync(path.dirname(elsewhere));
  chownSync(path.dirname(elsewhere), postgresUser(elsewhere)?.uid ?? 0, 0);
  writeFileSync(pointer, `${elsewhere}\n`);
  return elsewhere;
}

export function clusterExists(clusterDir: string): boolean {
  return existsSync(clusterDir);
}

/** Made beside its place and renamed into it, so an interrupted first start leaves nothing half done. */
export async function createCluster(clusterDir: string, password: string): Promise<void> {
  const draft = `${clusterDir}.${process.pid}.new`;
  const passwordFile = path.join(draft, "password");
  const user = postgresUser(clusterDir);
  mkdirSync(draft, { mode: 0o700 });
  try {
    writeFileSync(passwordFile, password, { mode: 0o600 });
    if (user) for (const file of [draft, passwordFile]) chownSync(file, user.uid, user.gid);
    const options = ["--auth=scram-sha-256", "--encoding=UTF8", "--locale=C", `--pwfile=${passwordFile}`];
    await run("initdb", clusterDir, ["-D", path.join(draft, "postgres"), "-U", SUPERUSER, ...options]);
    if (!clusterExists(clusterDir)) renameSync(path.join(draft, "postgres"), clusterDir);
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
}

/** Listens on a free loopback port and on no socket file, whose path could be too long or another user's. */
export async function startCluster(clusterDir: string, port?: number): Promise<void> {
  const logFile = path.join(clusterDir, "server.log");
  const options = `-p ${port ?? (await freePort())} -c listen_addresses=127.0.0.1 -c unix_socket_directories=`;
  try {
    await run("pg_ctl", clusterDir, ["start", "-w", "-s", "-D", clusterDir, "-l", logFile, "-o", options]);
  } catch (error) {
    const log = existsSync(logFile) ? readFileSync(logFile, "utf8").trim().split("\n").slice(-5).join("\n") : "";
    throw new SetupError(`The embedded database in ${clusterDir} did not start.\n${(error as Error).message}\n${log}`);
  }
}

export async function stopCluster(clusterDir: string): Promise<void> {
  await run("pg_ctl", clusterDir, ["stop", "-w", "-s", "-m", "fast", "-D", clusterDir]);
}

/** The port that the last start recorded. The server behind it may be long gone. */
export function recordedPort(clusterDir: string): number | undefined {
  const pidFile = pidFileOf(clusterDir);
  return (existsSync(pidFile) && Number(readFileSync(pidFile, "utf8").split("\n")[3])) || undefined;
}

export async function run(
  program: "initdb" | "pg_ctl",
  clusterDir: string,
  args: string[],
  binaries: string = postgresBinaries(),
): Promise<void> {
  const running = promisify(execFile)(path.join(binaries, program), args, {
    ...postgresUser(clusterDir),
    cwd: binaries,
    // Our settings hold secrets that PostgreSQL has no use for.
    env: { NODE_ENV: "production", PATH: process.env.PATH, SystemRoot: process.env.SystemRoot, LC_ALL: "C" },
    windowsHide: true,
  });
  // On Windows the server inherits pg_ctl's pipes and would hold them open for as long as it runs.
  running.child.on("exit", () => setTimeout(() => running.child.stdio.forEach((pipe) => pipe?.destroy()), 200).unref());
  await running.catch((error: Error & { stderr?: string; code?: string | number }) => {
    // The program is there, so what is not found is the loader or a library that it was built for.
    if (error.code === "ENOENT" || error.code === 127)
      throw new SetupError(
        "The embedded PostgreSQL cannot run on this system. It needs glibc, which Alpine and NixOS do not provide.\nSet DATABASE_URL to a server of your own.",
      );
    throw new SetupError(`${program}: ${error.stderr?.trim() || error.message}`);
  });
}
