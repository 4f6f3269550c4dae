import { expect } from "@playwright/test";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { tmpdir } from "node:os";
import path from "node:path";

/** Runs someone else's server on loopback until it is stopped. `command` gets a scratch folder for its files. */
export async function startDaemon(port: number, command: (folder: string) => string[], env = {}, user = {}) {
  const folder = mkdtempSync(path.join(tmpdir(), "daemon-"));
  // Some give up root, and must still read it.
  chmodSync(folder, 0o755);
  const [file, ...args] = command(folder);
  // In a group of its own, since Apache signals its whole group when it stops.
  const child = spawn(file, args, { env: { ...process.env, HOME: folder, ...env }, detached: true, ...user });
  let said = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (said += text));
  const exited = once(child, "exit");
  const daemon = {
    said: () => said,
    async stop() {
      child.kill();
      await exited;
      rmSync(folder, { recursive: true, force: true });
    },
  };
  await expect(async () => {
    const socket = connect(port, "127.0.0.1");
    await once(socket, "connect").finally(() => socket.destroy());
  })
    .toPass({ timeout: 30_000, intervals: [100] })
    .catch(async () => {
      await daemon.stop();
      throw new Error(`${file} did not start: ${said}`);
    });
  return daemon;
}

export function writeInto(folder: string, name: string, text: string) {
  writeFileSync(path.join(folder, name), text);
  return path.join(folder, name);
}
