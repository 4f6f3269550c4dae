import { SetupError } from "@/lib/platform/config/setup-error";
import { once } from "node:events";
import { createWriteStream, existsSync } from "node:fs";
import { rename, rm } from "node:fs/promises";
import type { Writable } from "node:stream";

/** Makes a new file that only its owner can read. It appears only when it is whole. */
export async function writePrivateFile<Result>(
  file: string,
  fill: (stream: Writable) => Promise<Result>,
): Promise<Result> {
  if (existsSync(file)) throw new SetupError(`${file} exists already. Name another file.`);
  const draft = `${file}.${process.pid}.part`;
  try {
    // Opened first, so that nothing is read or audited for a file that can't be made.
    const stream = createWriteStream(draft, { flags: "wx", mode: 0o600, flush: true });
    await once(stream, "open");
    const result = await fill(stream).finally(() => stream.destroy());
    await rename(draft, file);
    return result;
  } catch (error) {
    if (error instanceof SetupError) throw error;
    throw new SetupError(`${file} could not be written: ${(error as Error).message}`);
  } finally {
    await rm(draft, { force: true }).catch(() => undefined);
  }
}
