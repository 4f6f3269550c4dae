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

test.each([
  ["users sync staff.csv", { npm_config_dry_run: "true" }, "--dry-run"],
  ["users sync staff.csv", { npm_config_mail: "" }, "--no-mail"],
  ["apps set Wiki", { npm_config_require_passkey: "true" }, "--require-passkey"],
])("%s does nothing where npm has kept a flag: %j", async (line, kept, flag) => {
  const write = vi.spyOn(process.stderr, "write").mockReturnValue(true);
  for (const [name, value] of Object.entries({ npm_lifecycle_event: "sallyport", ...kept })) vi.stubEnv(name, value);
  onTestFinished(() => void vi.unstubAllEnvs().restoreAllMocks());
  expect(await main(line.split(" "))).toBe(2);
  expect(write.mock.calls.join("")).toMatch(new RegExp(`npm kept ${flag} .*npm run sallyport --`, "s"));
});
