import { phoneCode } from "@/test/phone";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { afterAll, expect, test, vi } from "vitest";
import { main } from "../main";

const KEY = "GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ";
const URI = `otpauth://totp/Acme:a%40example.test?secret=${KEY}&issuer=Acme`;
const folder = mkdtempSync(path.join(tmpdir(), "totp-"));
afterAll(() => rmSync(folder, { recursive: true }));

async function run(content) {
  const file = path.join(folder, "key");
  writeFileSync(file, content);
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  const exitCode = await main(["totp", "code", file, "--at", "1234567890", "--json"]);
  const printed = JSON.parse(log.mock.lastCall[0]);
  log.mockRestore();
  return { exitCode, ...printed };
}

test.each([
  KEY,
  `\uFEFF ${KEY.toLowerCase()}\r\n\r\n`,
  KEY.match(/..../g).join(" "),
  `"${KEY}"\n`,
  Buffer.from(`\uFEFF${KEY}\r\n`, "utf16le"),
  URI,
  `hunter2\nlogin: a\n${URI}\n`,
  JSON.stringify({ totp: KEY }),
  JSON.stringify({ Name: "totp", SecretString: JSON.stringify({ uri: URI }) }),
])("gives the RFC's code for %j", async (content) => {
  expect(await run(content)).toEqual({ exitCode: 0, ok: true, code: "005924", secondsLeft: 30 });
});

test("follows the parameters of an address", async () => {
  const key = "GEZDGNBVGY3TQOJQ".repeat(3) + "GEZA====";
  expect((await run(`otpauth://totp/a?secret=${key}&algorithm=SHA256&digits=8`)).code).toBe("91819424");
});

test.each([
  [{ secret: KEY, digits: 8 }, "89005924"],
  [
    { totp: { key: "GEZDGNBVGY3TQOJQ".repeat(3) + "GEZA", digits: "8", algorithm: "HmacSHA256", type: "totp" } },
    "91819424",
  ],
  [{ secret: KEY, period: 60 }, phoneCode(KEY, Math.floor(1234567890 / 60))],
])("follows the parameters in %j", async (entry, code) => {
  expect((await run(JSON.stringify(entry))).code).toBe(code);
});

test.each([
  [JSON.stringify({ secret: KEY, digits: 12 }), "digits"],
  [JSON.stringify({ secret: KEY, counter: 4 }), "time-based"],
  ["", "empty"],
  ["Access denied for this role", "uneven"],
  [KEY.replace("G", "0"), "digits 2 to 7"],
  ["GEZDGNBV", "16 to 103"],
  [`${KEY}\n${KEY}A`, "several values"],
  [URI.replace("totp", "hotp"), "time-based"],
  [`${URI}&digits=5`, "digits"],
  [`${URI}&secret=${KEY}`, "twice"],
])("refuses %j without repeating it", async (content, cause) => {
  const result = await run(content);
  expect(result).toMatchObject({ exitCode: 1, code: "key-unreadable", message: expect.stringContaining(cause) });
  expect(result.message).not.toContain("GNBV");
});
