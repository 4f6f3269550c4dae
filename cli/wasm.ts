import { setFlagsFromString } from "node:v8";

/**
 * Prisma compiles queries in WebAssembly, which V8 starts to optimise within the first few. That costs a third of a
 * short command's CPU time, and the exit waits for it. With a hundred times the usual budget, only long work gets there.
 */
export function putOffOptimisingWasm(): void {
  setFlagsFromString("--wasm-tiering-budget=180000000");
}
