import { expect, test } from "vitest";
import { progressLine, summary } from "./tally";

const running = (of, weight, done, steps) => ({
  of,
  weight,
  reports: [{ kind: "begin", steps }, ...Array(done).fill({ kind: "step" })],
});

test("says how far each runner is, and how long is left once it can tell", () => {
  const waiting = { of: "browser tests", weight: 3, reports: [] };
  expect(progressLine([running("files", 1, 1, 40), waiting], 5000)).toBe(
    "0:05  1 of 40 files, collecting the browser tests",
  );
  expect(progressLine([running("files", 1, 10, 40), running("browser tests", 3, 10, 40)], 61_000)).toBe(
    "1:01  10 of 40 files, 10 of 40 browser tests; about 3 min left",
  );
});

test("ends in one summary, which names each skipped test under what it needs", () => {
  const skipped = (name, reason) => ({ kind: "skipped", name, reason });
  const tallies = [
    { reports: [{ kind: "passed", name: "a" }, skipped("b", "install caddy"), skipped("c", "install openssl")] },
    { reports: [{ kind: "failed", name: "d" }, skipped("e", "install caddy")] },
  ];
  expect(summary(tallies, 125_000)).toBe(
    "\nSkipped: install caddy.\n  b\n  e\n\nSkipped: install openssl.\n  c\n\nFailed:\n  d\n\nThe tests took 2:05.\n1 passed, 1 failed, 3 skipped",
  );
});
