import { version } from "@/package.json";
import { expect, onTestFinished, test, vi } from "vitest";
import { main } from "./main";

test.each([
  [["--help"], 0],
  [[], 2],
  [["nonsense"], 2],
  [["operators", "add"], 2],
])("%j ends with the code %i, and says how the command is used", async (args, code) => {
  let said = "";
  onTestFinished(() => void vi.restoreAllMocks());
  for (const stream of [process.stdout, process.stderr])
    vi.spyOn(stream, "write").mockImplementation((text) => Boolean((said += text)));
  expect([await main(args), said]).toEqual([code, expect.stringMatching(/usage/i)]);
});

test("prints the package's version", async () => {
  const write = vi.spyOn(process.stdout, "write").mockReturnValue(true);
  onTestFinished(() => void vi.restoreAllMocks());
  expect([await main(["--version"]), await main(["--version", "--json"])]).toEqual([0, 0]);
  expect(write.mock.calls.flat()).toEqual([`${version}\n`, `{"ok":true,"version":"${version}"}\n`]);
});
