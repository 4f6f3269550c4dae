/** For a process that lives for seconds. V8 would spend as long again on compiling and collecting for a long life. */
export const SHORT_LIFE_FLAGS = [
  "--min-semi-space-size=32",
  "--max-semi-space-size=32",
  "--no-wasm-tier-up",
  "--no-wasm-dynamic-tiering",
];
