// Installs Sallyport into an empty folder as a user would, and takes the installed copy through the main job.
import { SetupError } from "@/lib/platform/config/setup-error";
import { makeScratchDataDir, removeScratchDataDir } from "@/server/database/scratch";
import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { runTool } from "../run-tool";

const asked = process.argv.slice(2);
if (asked.some((way) => way !== "pack" && way !== "git"))
  throw new SetupError("Usage: npm run check-install [-- pack|git]");

function npm(args: string[], cwd: string): void {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => name !== "npm_config_local_prefix"));
  execFileSync(process.execPath, [process.env.npm_execpath ?? "", ...args, "--loglevel=error"], {
    cwd,
    stdio: "inherit",
    env: env as NodeJS.ProcessEnv,
  });
}

for (const way of asked.length > 0 ? asked : ["pack", "git"]) {
  const scratch = makeScratchDataDir();
  const folder = path.join(scratch, "site");
  try {
    mkdirSync(folder);
    writeFileSync(path.join(folder, "package.json"), "{}");
    if (way === "pack") npm(["pack", "--pack-destination", scratch], ".");
    const tarball = readdirSync(scratch).find((name) => name.endsWith(".tgz"));
    // From git, this installs the last commit.
    npm(
      ["install", "--prefer-offline", tarball ? path.join(scratch, tarball) : `git+${pathToFileURL(process.cwd())}`],
      folder,
    );
    runTool("playwright/cli.js", ["test", "--project", "installed"], { env: { INSTALLED_IN: folder } });
  } finally {
    removeScratchDataDir(scratch);
  }
}
