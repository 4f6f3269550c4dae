import type { Reporter, Suite, TestCase } from "@playwright/test/reporter";
import { report } from "./report";

export default class PlaywrightReporter implements Reporter {
  onBegin(_: unknown, suite: Suite): void {
    report({ kind: "begin", steps: suite.allTests().length });
  }

  onTestEnd(test: TestCase): void {
    const [, , file, ...titles] = test.titlePath();
    report({
      kind: test.outcome() === "skipped" ? "skipped" : test.ok() ? "passed" : "failed",
      name: `e2e/${file}: ${titles.join(" > ")}`,
      reason: test.annotations.find(({ type }) => type === "skip")?.description,
    });
    report({ kind: "step" });
  }
}
