import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, utimesSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { run } from "./cluster";
import { openEmbedded } from "./embedded";
import { makeScratchDataDir, removeScratchDataDir } from "./scratch";
import { clearStaleLock, keepTouching, pidFileOf } from "./stale-lock";
import { postgresUser } from "./unprivileged";

test("starts over a lock file that is empty or names another program, but not one that is in use elsewhere", async () => {
  const dataDir = makeScratchDataDir();
  onTestFinished(() => removeScratchDataDir(dataDir));
  const first = await openEmbedded(dataDir);
  const file = pidFileOf(first.clusterDir);
  const [, ...rest] = readFileSync(file, "utf8").split("\n");
  await clearStaleLock(first.clusterDir, true);
  expect(existsSync(file), "the lock of a server that runs").toBe(true);
  await first.release();

  const other = spawn(process.execPath, ["-e", "setTimeout(() => {}, 60000)"], {
    ...postgresUser(first.clusterDir),
    cwd: tmpdir(),
  });
  onTestFinished(() => void other.kill());
  for (const content of ["", [other.pid, ...rest].join("\n")]) {
    writeFileSync(file, content);
    utimesSync(file, 0, 0);
    await (await openEmbedded(dataDir)).release();
  }

  writeFileSync(file, [other.pid, ...rest].join("\n"));
  const stopTouching = keepTouching(first.clusterDir);
  await expect(openEmbedded(dataDir).finally(stopTouching)).rejects.toThrow("in use by another container");
});

test.skipIf(process.platform === "win32")("says to set DATABASE_URL where the programs have no loader", async () => {
  const folder = makeScratchDataDir();
  onTestFinished(() => removeScratchDataDir(folder));
  writeFileSync(path.join(folder, "initdb"), "#!/lib/no-such-loader\n", { mode: 0o755 });
  await expect(run("initdb", folder, [], folder)).rejects.toThrow(/glibc.*DATABASE_URL/s);
});

test.skipIf(process.platform === "win32")("leaves no database behind when a tool is interrupted", async () => {
  const TMPDIR = makeScratchDataDir();
  onTestFinished(() => removeScratchDataDir(TMPDIR));
  const tool = spawn(process.execPath, ["scripts/launch.mjs", "drift"], { env: { ...process.env, TMPDIR } });
  const exited = once(tool, "exit");
  await vi.waitUntil(
    () => readdirSync(TMPDIR).some((name) => existsSync(pidFileOf(path.join(TMPDIR, name, "postgres")))),
    { timeout: 50_000, interval: 10 },
  );
  tool.kill("SIGINT");
  expect([(await exited)[0], readdirSync(TMPDIR)]).toEqual([130, []]);
});
