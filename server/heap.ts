import { setFlagsFromString } from "node:v8";

/** Where memory is plentiful, V8 would let the heap reach four times what is in use before collecting it. */
export function holdHeapDown(): void {
  setFlagsFromString("--heap-growing-percent=40");
}
