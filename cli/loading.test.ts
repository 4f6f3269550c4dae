import { environment } from "@/fixture/environment";
import { newKey } from "@/lib/platform/keys/keyring";
import { newToken } from "@/lib/platform/keys/tokens";
import { dependencies } from "@/package.json";
import { makeScratchDataDir, removeScratchDataDir } from "@/server/database/scratch";
import { newDatabase } from "@/test/database";
import { sourceFiles } from "@/test/entry-points";
import { TELL_SCRIPTS } from "@/test/loaded-scripts";
import { build } from "esbuild";
import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import path from "node:path";
import { promisify } from "node:util";
import { expect, onTestFinished, test } from "vitest";

/** Which of our dependencies the real command loads. */
async function loadedBy(line: string, settings: Record<string, string> = {}): Promise<string[]> {
  const args = ["--import", TELL_SCRIPTS, "scripts/bin.mjs", ...line.split(" ")];
  const folder = makeScratchDataDir();
  onTestFinished(() => removeScratchDataDir(folder));
  const LOADED = path.join(folder, "loaded");
  const { stderr } = await promisify(execFile)(process.execPath, args, { env: environment({ ...settings, LOADED }) });
  const loaded = readFileSync(LOADED, "utf8");
  // V8 only complains of a flag that it no longer has, such as those in server/heap.ts.
  expect(stderr).not.toContain("flag");
  return Object.keys(dependencies).filter((name) => loaded.includes(`/node_modules/${name}/`));
}

// Every command is defined at each start, so one help stands for all. zod comes with the names of the import's sources.
test("help loads no package that only an action needs", async () => {
  expect(await loadedBy("users import --help")).toEqual(["commander", "zod"]);
});

test("a list loads only what opens the platform", async () => {
  const settings = { DATABASE_URL: await newDatabase(), AUTH_SECRET: newToken(), ENCRYPTION_KEYS: newKey() };
  expect(await loadedBy("users list", settings)).toEqual([
    "@prisma/adapter-pg",
    "@prisma/client",
    "commander",
    "culori",
    "graphile-worker",
    "p-limit",
    "pg",
    "pg-connection-string",
    "pino",
    "rate-limiter-flexible",
    "zod",
  ]);
});

test("the packages of directories, SCIM, workbooks and webhooks are loaded only where they are used", () => {
  const eager =
    /^import (?!type )[^;]*"(ldapts|scim-patch|scim2-parse-filter|read-excel-file|fflate|standardwebhooks)[/"]/m;
  const files = sourceFiles("app", "cli", "lib", "server");
  expect(files.filter((file) => eager.test(readFileSync(file, "utf8")))).toEqual([]);
});

test("nothing that the server or a page imports at its start leads to the packages of SAML or RADIUS", async () => {
  const { metafile } = await build({
    entryPoints: ["server/serve.ts", "lib/web/request/app-request.ts", "cli/commands/apps/apps.ts"],
    ...{
      bundle: true,
      splitting: true,
      format: "esm",
      platform: "node",
      packages: "external",
      outdir: "unused",
      write: false,
      metafile: true,
    },
  });
  const reached = new Set(["server/serve.ts", "lib/web/request/app-request.ts", "cli/commands/apps/apps.ts"]);
  for (const file of reached)
    for (const { path, kind } of metafile.inputs[file]?.imports ?? [])
      if (kind === "import-statement") reached.add(path);
  expect(
    ["lib/protocols/saml/protocol.ts", "xml-crypto", "@xmldom/xmldom", "@peculiar/x509", "radius"].filter((name) =>
      reached.has(name),
    ),
  ).toEqual(["lib/protocols/saml/protocol.ts"]);
});
