// The steps of a set-up. Plain JavaScript, because nothing is installed yet.
import { spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { existsSync, readFileSync, writeFileSync } from "node:fs";

/** @type {(inputs: string[], stampFile: string) => boolean} */
export function isCurrent(inputs, stampFile) {
  return existsSync(stampFile) && readFileSync(stampFile, "utf8") === stampOf(inputs);
}

/** @type {(inputs: string[], stampFile: string, work: () => unknown) => Promise<void>} */
export async function whenChanged(inputs, stampFile, work) {
  if (isCurrent(inputs, stampFile)) return;
  const stamp = stampOf(inputs);
  await work();
  writeFileSync(stampFile, stamp);
}

/** @type {(inputs: string[]) => string} */
function stampOf(inputs) {
  const texts = inputs.map((file) => readFileSync(file, "utf8"));
  return createHash("sha256")
    .update(process.platform + process.arch + inputs.join() + texts.join())
    .digest("hex");
}

/**
 * Progress goes to standard error, which leaves standard output to the task.
 * @type {(title: string, command: string, args: string[]) => Promise<void>}
 */
export async function step(title, command, args) {
  console.error(`${title}…`);
  const shell = command === "npm" && process.platform === "win32";
  const child = spawn(command, args, { shell, stdio: ["ignore", "pipe", "pipe"] });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (output += text));
  const [status] = await once(child, "close").catch((error) => ((output = error.message), [1]));
  if (status === 0) return;
  const message = `${output}\nThat step failed. Mend the cause above and run the command again.`;
  throw Object.assign(new Error(message), { name: "SetupError" });
}
