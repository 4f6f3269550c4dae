import { setFlagsFromString } from "node:v8";

/** Where memory is plentiful, V8 would let the heap reach four times what is in use before collecting it. */
export function holdHeapDown(): void {
  setFlagsFromString("--heap-growing-percent=70");
}

/**
 * Prisma compiles each kind of query once, in WebAssembly. V8 would compile all of that at the start, and optimise it
 * within the first few queries, for a second of CPU time and 20 MB. With these, only long work gets there.
 */
export function compileWasmSparingly(): void {
  setFlagsFromString("--wasm-lazy-compilation");
  setFlagsFromString("--wasm-tiering-budget=180000000");
}
