import { once } from "node:events";
import { createRequire } from "node:module";
import { Worker } from "node:worker_threads";
import pLimit from "p-limit";
import { refused, type Refusal } from "../outcome";

/** Keeps slow hashes off the event loop, and the line for them bounded. */
export interface Hashing {
  /** Runs `work` when one of a few slots is free, or refuses if the line is full. */
  inTurn<Result>(work: () => Promise<Result>): Promise<Result | Refusal<"busy">>;
  bcrypt(text: string, salt: string): Promise<string>;
  waiting(): number;
  close(): Promise<void>;
}

/** argon2 runs in Node's pool of four threads. One stays free for what every page needs: decrypting and compressing. */
const SLOTS = 3;
const LONGEST_LINE = 200;

// bcryptjs is plain JavaScript: on the main thread a few hashes would stall every request for a second.
const BCRYPT_THREAD = `
  const { parentPort, workerData } = process.getBuiltinModule("node:worker_threads");
  const { hashSync } = process.getBuiltinModule("node:module").createRequire(workerData)(workerData);
  parentPort.on("message", ({ text, salt }) => parentPort.postMessage(hashSync(text, salt)));
`;

export function createHashing(): Hashing {
  const slots = pLimit(SLOTS);
  const thread = pLimit(1);
  let worker: Worker | undefined;

  return {
    inTurn: async (work) => (slots.pendingCount >= LONGEST_LINE ? refused("busy") : slots(work)),
    bcrypt: (text, salt) =>
      thread(async () => {
        const workerData = createRequire(import.meta.url).resolve("bcryptjs");
        worker ??= new Worker(BCRYPT_THREAD, { eval: true, workerData }).on("error", () => (worker = undefined));
        worker.postMessage({ text, salt });
        const [hash] = await once(worker, "message");
        return String(hash);
      }),
    waiting: () => slots.pendingCount,
    close: async () => void (await worker?.terminate()),
  };
}
