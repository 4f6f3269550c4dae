import { createReadStream, type ReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import path from "node:path";
import { createInterface } from "node:readline/promises";
import { Writable } from "node:stream";
import { CommandFailure } from "./output";

/** npm runs scripts in the project's folder, but a path means what it meant where the command was typed. */
export function userPath(file: string): string {
  return path.resolve((process.env.npm_lifecycle_event === "sallyport" && process.env.INIT_CWD) || ".", file);
}

/** Reads a file or, for "-", standard input. It stops as soon as the limit is passed. */
export async function readInput(file: string, limit: { bytes: number; inWords: string }): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of file === "-" ? process.stdin : await streamOf(userPath(file), limit.bytes)) {
      size += (chunk as Buffer).length;
      if (size > limit.bytes) break;
      chunks.push(chunk as Buffer);
    }
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const missing = /^https?:/.test(file) ? "that is a web address, so download it first" : "there is no such file";
    const cause = { ENOENT: missing, EISDIR: "it is a folder", EACCES: "permission denied" }[code ?? ""];
    throw new CommandFailure("unreadable", `Cannot read the file: ${cause ?? message}.`);
  }
  if (size > limit.bytes) throw new CommandFailure("too-large", `The input is larger than ${limit.inWords}.`);
  return chunks.length === 1 && chunks[0] ? chunks[0] : Buffer.concat(chunks);
}

/** Puts `subject` before what `readInput` fails with, which names no path in case it is a secret. */
export function about(subject: string, reading: Promise<Buffer>): Promise<Buffer> {
  return reading.catch(({ code, message }: CommandFailure) =>
    Promise.reject(new CommandFailure(code, `${subject}: ${message}`)),
  );
}

/** In one piece where its size is known, so that a large file is never in memory twice. */
async function streamOf(file: string, limit: number): Promise<ReadStream> {
  return createReadStream(file, { highWaterMark: Math.min(Math.max((await stat(file)).size, 65_536), limit + 1) });
}

/** Collects an option that may be given several times. */
export function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export function isAtTerminal(): boolean {
  return Boolean(process.stdin.isTTY && process.stderr.isTTY);
}

/** Asks only a person at a terminal. A script that runs the command has decided already. */
export async function confirmInTerminal(consequence: string): Promise<void> {
  if (!isAtTerminal()) return;
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  const answer = await terminal.question(`${consequence} Go on? [y/N] `).finally(() => terminal.close());
  if (!/^y(es)?$/i.test(answer.trim())) throw new CommandFailure("not-confirmed", "Nothing was changed.");
}

/** Asks at a terminal without showing what is typed. A script gives one line for each question, needed or not. */
export function askPrivately(): { ask(question: string, needed: boolean): Promise<string>; close(): void } {
  const terminal = Boolean(process.stdin.isTTY);
  const output = new Writable({ write: (_chunk, _encoding, done) => done() });
  const reader = createInterface({ input: process.stdin, output, terminal }).on("SIGINT", () => process.exit(130));
  const answers = reader[Symbol.asyncIterator]();
  return {
    async ask(question, needed) {
      if (terminal && !needed) return "";
      if (terminal) process.stderr.write(question);
      const { value = "" } = await answers.next();
      if (terminal) process.stderr.write("\n");
      return value;
    },
    close: () => reader.close(),
  };
}
