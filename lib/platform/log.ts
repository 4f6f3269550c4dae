import { pino, type Logger } from "pino";

export type Log = Logger;

/** JSON lines on standard error. Errors are cut down to three fields, since drivers hang credentials on theirs. */
export function createLog(): Log {
  const err = (error: unknown): object =>
    error instanceof Error ? { type: error.name, message: error.message, stack: error.stack } : { message: `${error}` };
  return pino({ base: null, timestamp: pino.stdTimeFunctions.isoTime, serializers: { err } }, process.stderr);
}
