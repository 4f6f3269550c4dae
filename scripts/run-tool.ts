import { SetupError } from "@/lib/platform/setup-error";
import { spawnSync } from "node:child_process";
import path from "node:path";

/** Runs a script of an installed package with this Node. No shell is involved, so it works alike on every system. */
export function runTool(script: string, args: string[], env: Record<string, string> = {}): void {
  const { status } = spawnSync(process.execPath, [path.join("node_modules", script), ...args], {
    stdio: "inherit",
    env: { ...process.env, ...env },
  });
  if (status !== 0) throw new SetupError(`${script.split("/")[0]} failed. Its output is above.`);
}
