import { SECOND } from "@/lib/platform/clock";
import { SetupError } from "@/lib/platform/config/setup-error";
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, readlinkSync, realpathSync } from "node:fs";
import { readFile, rm, stat, utimes } from "node:fs/promises";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

// PostgreSQL will not start over a `postmaster.pid` that is empty, or whose number is in use. After a hard kill either is
// likely, and in a container the second is all but certain. Nor can it see a server in another container that has the
// same volume. So whoever uses the database keeps touching the file, and one that nobody touches is looked at more closely.

const TOUCH_MS = SECOND;
const UNTOUCHED_MS = 4 * SECOND;

export function pidFileOf(clusterDir: string): string {
  return path.join(clusterDir, "postmaster.pid");
}

/** Gives the function that stops. */
export function keepTouching(clusterDir: string): () => void {
  const timer = setInterval(
    () => utimes(pidFileOf(clusterDir), new Date(), new Date()).catch(() => undefined),
    TOUCH_MS,
  ).unref();
  return () => clearInterval(timer);
}

/** For when no server answers at the port that the file names. `ours` if this process has been the one touching it. */
export async function clearStaleLock(clusterDir: string, ours: boolean): Promise<void> {
  const file = pidFileOf(clusterDir);
  const look = (): Promise<{ pid: number; touchedAt: number } | undefined> =>
    Promise.all([readFile(file, "utf8"), stat(file)]).then(
      ([text, { mtimeMs }]) => ({ pid: Math.abs(parseInt(text)), touchedAt: mtimeMs }),
      () => undefined,
    );
  const first = await look();
  if (!first || isItsServer(first.pid, clusterDir)) return;
  if (!ours) await sleep(Math.max(0, Math.min(UNTOUCHED_MS, first.touchedAt + UNTOUCHED_MS - Date.now())));
  const second = await look();
  if (!second || isItsServer(second.pid, clusterDir)) return;
  if (!ours && second.touchedAt !== first.touchedAt)
    throw new SetupError(
      `The database in ${clusterDir} is in use by another container or machine. Stop that one, or run the command inside it.`,
    );
  await rm(file, { force: true });
}

/** Of the server that the file names, if that is running here. */
export function runningPid(clusterDir: string): number | undefined {
  const file = pidFileOf(clusterDir);
  const pid = existsSync(file) ? parseInt(readFileSync(file, "utf8")) : 0;
  return isItsServer(pid, clusterDir) ? pid : undefined;
}

/** In doubt it is, which leaves the decision to PostgreSQL. */
function isItsServer(pid: number, clusterDir: string): boolean {
  if (!(pid > 0)) return false;
  if (process.platform === "win32") return true;
  if (process.platform !== "linux")
    return /postgres/.test(spawnSync("ps", ["-p", `${pid}`, "-o", "comm="], { encoding: "utf8" }).stdout ?? "postgres");
  try {
    return (
      readFileSync(`/proc/${pid}/cmdline`, "utf8").includes("postgres") &&
      readlinkSync(`/proc/${pid}/cwd`) === realpathSync(clusterDir)
    );
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EACCES";
  }
}
