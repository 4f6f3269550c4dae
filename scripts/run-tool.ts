import { SetupError } from "@/lib/platform/config/setup-error";
import { spawnSync } from "node:child_process";
import path from "node:path";

interface ToolOptions {
  env?: Record<string, string>;
  /** The package that has the tool installed. */
  cwd?: string;
  /** Shows its output only if it fails. */
  quiet?: boolean;
}

/** Runs a script of an installed package with this Node. No shell is involved, so it works alike on every system. */
export function runTool(
  script: string,
  args: string[],
  { env = {}, cwd = ".", quiet = false }: ToolOptions = {},
): void {
  const { status, stdout, stderr } = spawnSync(process.execPath, [path.resolve(cwd, "node_modules", script), ...args], {
    cwd,
    stdio: quiet ? "pipe" : "inherit",
    maxBuffer: Infinity,
    env: { ...process.env, ...env },
  });
  if (status === 0) return;
  if (quiet) console.error(`${stdout}${stderr}`);
  throw new SetupError(`${script.split("/")[0]} failed. Its output is above.`);
}
