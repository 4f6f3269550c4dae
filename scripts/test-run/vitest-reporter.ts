import type { Reporter, TestCase } from "vitest/node";
import { report } from "./report";

export default class VitestReporter implements Reporter {
  onTestRunStart(files: readonly unknown[]): void {
    report({ kind: "begin", steps: files.length });
  }

  onTestCaseResult(test: TestCase): void {
    const result = test.result();
    if (result.state === "pending") return;
    const reason = result.state === "skipped" ? result.note : undefined;
    report({ kind: result.state, name: `${test.module.relativeModuleId}: ${test.fullName}`, reason });
  }

  onTestModuleEnd(): void {
    report({ kind: "step" });
  }
}
