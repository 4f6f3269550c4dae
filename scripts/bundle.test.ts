import { execFile } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { promisify } from "node:util";
import { expect, onTestFinished, test } from "vitest";

const RUN_TASK = `
  import { pathToFileURL } from "node:url";
  const { bundle } = await import(pathToFileURL(process.argv[1]));
  await import(pathToFileURL(await bundle("say")));`;

test("a bundle is kept while its sources stay the same, and never longer", async () => {
  const cwd = mkdtempSync(path.join(tmpdir(), "sallyport-bundle-"));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  const write = (file: string, text: string): void => writeFileSync(path.join(cwd, file), text);
  const args = ["--input-type=module", "-e", RUN_TASK, path.resolve("scripts/bundle.mjs")];
  const said = async (): Promise<string> => (await promisify(execFile)(process.execPath, args, { cwd })).stdout.trim();
  const madeAt = (): number => statSync(path.join(cwd, ".build/say.mjs")).mtimeMs;
  for (const folder of ["cli", "lib", "scripts/tasks", "server"])
    mkdirSync(path.join(cwd, folder), { recursive: true });
  for (const file of ["package.json", "package-lock.json", "tsconfig.json"]) write(file, "{}");
  write("scripts/tasks/say.ts", 'import "../../lib/word";');

  write("lib/word.ts", "console.log(1);");
  expect(await Promise.all([said(), said()])).toEqual(["1", "1"]);
  const first = madeAt();
  expect([await said(), madeAt()]).toEqual(["1", first]);

  write("lib/word.ts", 'import "../outside";');
  for (const word of ["2", "3"]) {
    write("outside.ts", `console.log(${word});`);
    expect(await said()).toBe(word);
  }
});
