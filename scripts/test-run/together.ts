import { SECOND } from "@/lib/platform/clock";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { type Report, REPORT_PIPE } from "./report";
import { progressLine, summary, type Tally } from "./tally";

export interface Runner extends Omit<Tally, "reports"> {
  /** For Node. */
  args: string[];
}

const PROGRESS_MS = 15 * SECOND;

/** Runs them side by side, so that one works while the other waits. A runner's own output shows only if it fails. */
export async function runTogether(runners: Runner[]): Promise<boolean> {
  const began = performance.now();
  const tallies = runners.map((runner) => ({ ...runner, reports: [] }));
  const timer = setInterval(() => console.log(progressLine(tallies, performance.now() - began)), PROGRESS_MS);
  const failures = (await Promise.all(tallies.map(run))).flat();
  clearInterval(timer);
  console.log([...failures, summary(tallies, performance.now() - began)].join("\n"));
  // A file that does not load, or an error outside any test, is in no count.
  if (failures.length > 0) console.error("The run failed. What went wrong is above the summary.");
  return failures.length === 0;
}

/** Gives its output if it fails. */
async function run({ args, reports }: Runner & Tally): Promise<string[]> {
  const child = spawn(process.execPath, args, { stdio: ["ignore", "pipe", "pipe", "pipe"] });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream?.setEncoding("utf8").on("data", (text) => (output += text));
  createInterface(child.stdio[REPORT_PIPE] as Readable).on("line", (line) => {
    const report: Report = JSON.parse(line);
    reports.push(report);
    if (report.kind === "failed") console.log(`Failed: ${report.name}`);
  });
  const [status] = await once(child, "close");

  return status === 0 ? [] : [output];
}
