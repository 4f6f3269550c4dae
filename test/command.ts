import { main } from "@/cli/main";
import { vi } from "vitest";

/** Runs the `sallyport` command in this process, and gives its exit code and what it prints under --json. */
export async function runCommand(settings: Record<string, string>, line: string) {
  for (const [name, value] of Object.entries(settings)) vi.stubEnv(name, value);
  const [printed, warned] = ["log", "error"].map((method) => vi.spyOn(console, method).mockReturnValue());
  try {
    const exit = await main([...line.split(" "), "--json"]);
    const result = { exit, ...JSON.parse(printed.mock.lastCall[0]) };
    // Out of sight of a test that compares all of the output.
    return Object.defineProperty(result, "warnings", { value: warned.mock.calls.flat() });
  } finally {
    vi.unstubAllEnvs().restoreAllMocks();
  }
}
