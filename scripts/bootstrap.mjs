// Takes a fresh clone to the point where TypeScript can run. Plain JavaScript, because nothing is installed yet.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";

const root = path.dirname(import.meta.dirname);

/**
 * Installs and generates what is missing, then runs `scripts/tasks/<task>.ts` in this process.
 * @param {string} task
 * @returns {Promise<void>}
 */
export async function bootstrap(task) {
  process.chdir(root);
  Object.assign(process.env, { NEXT_TELEMETRY_DISABLED: "1", CHECKPOINT_DISABLE: "1", DO_NOT_TRACK: "1" });

  whenChanged(["package-lock.json"], "node_modules/.sallyport-stamp", () => {
    const npm = process.env.npm_execpath?.endsWith("npm-cli.js") ? process.env.npm_execpath : undefined;
    const args = ["ci", "--include=dev", "--ignore-scripts", "--loglevel=error"];
    step("Installing packages (about a minute, once)", npm ? process.execPath : "npm", npm ? [npm, ...args] : args);
  });
  whenChanged(["package-lock.json", "prisma/schema.prisma"], "lib/platform/generated/.stamp", () =>
    step("Generating the database client", process.execPath, ["node_modules/prisma/build/index.js", "generate"]),
  );
  await import(pathToFileURL(await bundle(task)).href);
}

/** @type {(inputs: string[], stampFile: string, work: () => void) => void} */
function whenChanged(inputs, stampFile, work) {
  const stamp = digest(process.platform + process.arch + inputs.map((file) => readFileSync(file, "utf8")).join());
  if (existsSync(stampFile) && readFileSync(stampFile, "utf8") === stamp) return;
  work();
  writeFileSync(stampFile, stamp);
}

/**
 * Progress goes to standard error, which leaves standard output to the task.
 * @type {(title: string, command: string, args: string[]) => void}
 */
function step(title, command, args) {
  console.error(`${title}…`);
  const shell = command === "npm" && process.platform === "win32";
  const { status, error, stdout, stderr } = spawnSync(command, args, { encoding: "utf8", shell });
  if (status === 0) return;
  const message = `${error?.message ?? stdout + stderr}\nThat step failed. Mend the cause above and run the command again.`;
  throw Object.assign(new Error(message), { name: "SetupError" });
}

/**
 * Bundling takes a few milliseconds, so it is done every time and is never stale.
 * @type {(task: string) => Promise<string>}
 */
async function bundle(task) {
  const { build, stop } = await import("esbuild");
  const { outputFiles } = await build({
    entryPoints: [`scripts/tasks/${task}.ts`],
    bundle: true,
    packages: "external",
    platform: "node",
    format: "esm",
    write: false,
  });
  await stop();
  const code = outputFiles.map((output) => output.text).join("");
  const file = path.join(root, ".build", `${task}.mjs`);
  if (existsSync(file) && readFileSync(file, "utf8") === code) return file;
  // Renamed into place, because another instance may be starting from the same folder.
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(`${file}.${process.pid}`, code);
  renameSync(`${file}.${process.pid}`, file);
  return file;
}

/** @type {(text: string) => string} */
function digest(text) {
  return createHash("sha256").update(text).digest("hex");
}
