import { SetupError } from "@/lib/platform/config/setup-error";
import { spawnSync } from "node:child_process";
import path from "node:path";

interface ToolOptions {
  env?: Record<string, string>;
  /** The package that has the tool installed. */
  cwd?: string;
  stdout?: NodeJS.WriteStream;
}

/** Runs a script of an installed package with this Node. No shell is involved, so it works alike on every system. */
export function runTool(
  script: string,
  args: string[],
  { env = {}, cwd = ".", stdout = process.stdout }: ToolOptions = {},
): void {
  const { status } = spawnSync(process.execPath, [path.resolve(cwd, "node_modules", script), ...args], {
    cwd,
    stdio: ["inherit", stdout, "inherit"],
    env: { ...process.env, ...env },
  });
  if (status !== 0) throw new SetupError(`${script.split("/")[0]} failed. Its output is above.`);
}
