import type { Refusal } from "@/lib/platform/outcome";
import type { RefusalCode } from "@/lib/web/wording";
import { plainWords } from "@/lib/web/wording";
import type { Command } from "commander";

/** An expected failure, with the stable code that `--json` prints. */
export class CommandFailure extends Error {
  constructor(
    readonly code: string,
    message: string,
    readonly data: object = {},
  ) {
    super(message);
  }
}

export function orFail<Value>(outcome: ({ ok: true } & Value) | Refusal<RefusalCode>): Value {
  if (outcome.ok) return outcome;
  throw new CommandFailure(outcome.code, plainWords(outcome));
}

/** Standard output gets the result alone: `data` under --json, otherwise `text`. */
export function report(command: Command, data: object, text: string): void {
  console.log(command.optsWithGlobals().json ? JSON.stringify({ ok: true, ...data }) : text);
}
