import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import Provider from "oidc-provider";
import { expect, test } from "vitest";

// What Sallyport uses of others without their promise. Each fails here when an upgrade takes it away.
// The one that concerns Next needs its server, and is in e2e/enforcement.spec.ts.

test("V8 still has the flags that hold memory and CPU time down", () => {
  const flags = readFileSync("server/heap.ts", "utf8").match(/(?<=")--[\w-]+/g);
  const known = execFileSync(process.execPath, ["--v8-options"], { encoding: "utf8", maxBuffer: Infinity });
  for (const flag of flags) expect(known).toContain(`${flag} `);
});

test("oidc-provider still has the two methods that we replace", () => {
  const provider = new Provider("http://localhost/oidc");
  expect([provider.Client.prototype.compareClientSecret, provider.Session.get]).toEqual([
    expect.any(Function),
    expect.any(Function),
  ]);
});
