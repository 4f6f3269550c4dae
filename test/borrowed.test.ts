import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import Provider from "oidc-provider";
import { expect, test } from "vitest";

// What Sallyport uses of others without their promise. Each fails here when an upgrade takes it away.
// The one that concerns Next needs its server, and is in e2e/enforcement.spec.ts.

test("V8 still has the flag that holds the heap down", () => {
  const [, flag] = /"(--[\w-]+)=/.exec(readFileSync("server/heap.ts", "utf8"));
  expect(execFileSync(process.execPath, ["--v8-options"], { encoding: "utf8", maxBuffer: Infinity })).toContain(
    `${flag} `,
  );
});

test("oidc-provider still has the two methods that we replace", () => {
  const provider = new Provider("http://localhost/oidc");
  expect([provider.Client.prototype.compareClientSecret, provider.Session.get]).toEqual([
    expect.any(Function),
    expect.any(Function),
  ]);
});
