import { spawnSync } from "node:child_process";

/** CI installs each of these, so there a missing one fails its tests rather than skipping them. */
export function program(name: string, ...places: string[]) {
  const found = [name, ...places].find((file) => !spawnSync(file, ["-V"]).error);
  const missing = !found && !process.env.CI;
  if (missing) console.warn(`Skipping the tests that need ${name}, which is not installed.`);
  return { file: found ?? name, missing };
}

/** Waits until a program that has just been started says that it is ready. */
export function readyWhen(child, words: RegExp) {
  let said = "";
  return new Promise((resolve, reject) => {
    child.on("error", reject).on("exit", () => reject(new Error(said)));
    for (const stream of [child.stdout, child.stderr])
      stream.on("data", (text) => words.test((said += text)) && resolve(undefined));
  });
}
