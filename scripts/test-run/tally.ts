import { MINUTE, SECOND } from "@/lib/platform/clock";
import type { Report } from "./report";

/** How far one runner has got. */
export interface Tally {
  /** What its steps are, in the plural. */
  of: string;
  /** About how long a step takes, beside the other runner's. */
  weight: number;
  reports: Report[];
}

type Result = Extract<Report, { name: string }>;

export function progressLine(tallies: Tally[], elapsedMs: number): string {
  const counts = tallies.map(({ of, weight, reports }) => ({
    of,
    weight,
    done: reports.filter(({ kind }) => kind === "step").length,
    all: reports.find((report) => report.kind === "begin")?.steps ?? 0,
  }));
  const [done = 0, all = 0] = (["done", "all"] as const).map((count) =>
    counts.reduce((sum, each) => sum + each[count] * each.weight, 0),
  );
  const parts = counts.map(({ of, done, all }) => (all > 0 ? `${done} of ${all} ${of}` : `collecting the ${of}`));
  // The first steps also pay for starting the databases, and say little about the rest.
  const left = done > all / 20 ? `; ${roughly((elapsedMs * (all - done)) / done)} left` : "";
  return `${clock(elapsedMs)}  ${parts.join(", ")}${left}`;
}

export function summary(tallies: Tally[], elapsedMs: number): string {
  const results = (kind: Result["kind"]): Result[] =>
    tallies.flatMap(({ reports }) => reports.filter((report): report is Result => report.kind === kind));
  const [failed, skipped] = [results("failed"), results("skipped")];
  const list = (heading: string, tests: Result[]): string[] =>
    tests.length > 0 ? [heading, ...tests.map(({ name }) => `  ${name}`), ""] : [];
  const skips = [...new Set(skipped.map(({ reason }) => reason))].flatMap((why) =>
    list(
      `Skipped${why ? `: ${why}` : ""}.`,
      skipped.filter(({ reason }) => reason === why),
    ),
  );
  const counts = `${results("passed").length} passed, ${failed.length} failed, ${skipped.length} skipped`;
  return ["", ...skips, ...list("Failed:", failed), `The tests took ${clock(elapsedMs)}.`, counts].join("\n");
}

function clock(ms: number): string {
  return `${Math.floor(ms / MINUTE)}:${String(Math.floor((ms % MINUTE) / SECOND)).padStart(2, "0")}`;
}

function roughly(ms: number): string {
  return ms < MINUTE ? "under a minute" : `about ${Math.round(ms / MINUTE)} min`;
}
