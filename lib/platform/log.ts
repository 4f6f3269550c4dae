import { pino, type Logger } from "pino";
import type { Config } from "./config/config";

export type Log = Logger;

/** JSON lines on standard error. Errors are cut down to three fields, since drivers hang credentials on theirs. */
export function createLog({ LOG_LEVEL }: Config): Log {
  const err = (error: unknown): object =>
    error instanceof Error ? { type: error.name, message: error.message, stack: error.stack } : { message: `${error}` };
  // In a terminal, a line for each request would bury the printed mail.
  const level = LOG_LEVEL ?? (process.stderr.isTTY ? "warn" : "info");
  return pino(
    {
      level,
      base: null,
      formatters: { level: (name) => ({ level: name }) },
      timestamp: pino.stdTimeFunctions.isoTime,
      serializers: { err },
    },
    process.stderr,
  );
}
