import { writeSync } from "node:fs";

/** What a runner tells `npm test`. Its work comes in steps: a file for Vitest, and a test for Playwright. */
export type Report =
  | { kind: "begin"; steps: number }
  | { kind: "step" }
  | { kind: "passed" | "failed" | "skipped"; name: string; reason?: string };

/** A pipe of its own, since tests write to the other two. */
export const REPORT_PIPE = 3;

export function report(what: Report): void {
  writeSync(REPORT_PIPE, `${JSON.stringify(what)}\n`);
}
