import { environment } from "@/fixture/environment";
import { execFile } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { promisify } from "node:util";

import { expect, test } from "./support/fixtures";
import { seedKey, seedTeam } from "./support/teams";

// The examples as each release printed them, in one copy of today's tree. They share their file names, so each
// release has a folder of its own under app/.
const MANUALS = { "format-1": ["protect.md"], "format-2": ["protect.md", "readme.md"] };
const COPY = path.resolve(".build", "released-examples");

const manualOf = (format) =>
  MANUALS[format].map((page) => readFileSync(`test/fixtures/${format}/${page}`, "utf8")).join("\n");

/** No manual has a whole page for its action, and the first has no form either. */
const formPage = (form = '<form action={saveNote}><input name="text" /><button>Save</button></form>') => `
import type { ReactNode } from "react";
import { requireRecentSignIn } from "@/lib/web/guards";
import { saveNote } from "../actions";

export default async function NewNote(): Promise<ReactNode> {
  await requireRecentSignIn();
  return <main>${form}</main>;
}`;

/** Ours, less the work that only a build to be kept needs. */
const QUICK_BUILD = `
import config from "../../next.config.mjs";
const spared = { turbopackMinify: false, turbopackSourceMaps: false, turbopackFileSystemCacheForBuild: false };
export default { ...config, experimental: { ...config.experimental, ...spared } };`;

function write(file, text) {
  mkdirSync(path.dirname(path.join(COPY, file)), { recursive: true });
  writeFileSync(path.join(COPY, file), text);
  return path.join(COPY, file);
}

/** Without Sallyport's own pages, which the examples do not import and which take most of a build. */
function copyTree() {
  mkdirSync(COPY, { recursive: true });
  // Like any build, the copy's is used again only for the very same sources.
  for (const name of readdirSync(COPY)) if (name !== ".next") rmSync(path.join(COPY, name), { recursive: true });
  const parts = [
    "app/layout.tsx",
    "app/styles",
    "cli",
    "components",
    "fixture",
    "lib",
    "messages",
    "scripts",
    "server",
    "prisma/migrations",
    "package.json",
    "package-lock.json",
    "tsconfig.json",
  ];
  for (const part of parts) cpSync(part, path.join(COPY, part), { recursive: true });
  for (const shared of ["node_modules", "prisma/cli"])
    symlinkSync(path.resolve(shared), path.join(COPY, shared), "junction");
  write("next.config.mjs", QUICK_BUILD);
  const models = new Set(Object.keys(MANUALS).map((format) => /```prisma\n(.*?)```/s.exec(manualOf(format))[1]));
  write("prisma/schema.prisma", [readFileSync("prisma/schema.prisma", "utf8"), ...models].join("\n"));
}

function writeExamples(format) {
  const manual = manualOf(format);
  const examples = [...manual.matchAll(/```tsx?\n\/\/ app\/(\S+)\n(.*?)```/gs)].map(([, file, text]) => [file, text]);
  examples.push(["notes/new/page.tsx", formPage(/```tsx\n(<form.*?)```/s.exec(manual)?.[1])]);
  return examples.map(([file, text]) => write(`app/${format}/${file}`, text));
}

/** In these files alone. `tsc` would also check all that they import, which `npm run typecheck` does already. */
function typeErrorsIn(files) {
  const ts = createRequire(import.meta.url)("typescript");
  const { config } = ts.readConfigFile(path.join(COPY, "tsconfig.json"), ts.sys.readFile);
  const program = ts.createProgram(files, ts.parseJsonConfigFileContent(config, ts.sys, COPY).options);
  const errors = files
    .map((file) => program.getSourceFile(file))
    .flatMap((source) => [...program.getSyntacticDiagnostics(source), ...program.getSemanticDiagnostics(source)]);
  return ts.formatDiagnostics(errors, ts.createCompilerHost({}));
}

async function runInCopy(...args) {
  const {
    stdout,
    stderr,
    code = 0,
  } = await promisify(execFile)(process.execPath, args, { cwd: COPY, env: environment({}) }).catch((error) => error);
  expect(code, stdout + stderr).toBe(0);
}

test("the released examples check, build and run", async ({ visit, ownProduct, unseen }) => {
  test.slow();
  copyTree();
  const files = Object.keys(MANUALS).map(writeExamples);
  expect(files.map(({ length }) => length)).toEqual([5, 6]);
  await test.step("migrate", () => runInCopy("scripts/launch.mjs", "migration", "add_notes"));
  await test.step("check types", () => expect(typeErrorsIn(files.flat())).toBe(""));
  const product = await test.step("build and start", () => ownProduct({}, COPY));
  expect(
    product.run.output.split("is ready at")[0].trim().split("\n").length,
    "lines before a first start is ready",
  ).toBeLessThan(10);

  const [user, stranger] = [await (await visit({ product })).signedIn(), await unseen({ product })];
  const team = await seedTeam(product, { owner: user });
  const headers = { Authorization: `Bearer ${await seedKey(product, team)}` };
  for (const format of Object.keys(MANUALS))
    await test.step(`run those of ${format}`, async () => {
      expect([
        await stranger.landsOn(`/${format}/notes`),
        await stranger.landsOn(`/${format}/api/notes`),
        await stranger.landsOn(`/${format}/api/reports`),
      ]).toEqual(["/login", 401, 401]);
      await user.page.goto(`/${format}/notes`);
      await user.isOn("Notes");
      await user.sees(`Only ${user.account.email} sees this.`);
      expect(await (await user.page.request.get(`/${format}/api/notes`)).json()).toEqual({ owner: user.account.id });

      await user.page.goto(`/${format}/notes/new`);
      await user.submit({ text: format }, "Save");
      expect(await product.sql('SELECT "userId" FROM "Note" WHERE text = $1', [format])).toEqual([
        { userId: user.account.id },
      ]);
      const report = await fetch(`${product.url}/${format}/api/reports`, { headers });
      expect(await report.json()).toMatchObject({ team: { id: team.id }, serviceAccount: { id: expect.any(String) } });
    });

  expect(await stranger.landsOn("/format-2/hello")).toBe("/login");
  await user.page.goto("/format-2/hello");
  await user.sees(`Only ${user.account.email} sees this.`);
  for (const probe of ["/api/health", "/api/live"]) expect((await fetch(product.url + probe)).status).toBe(200);
  await user.growStale();
  for (const format of Object.keys(MANUALS)) expect(await user.landsOn(`/${format}/notes/new`)).toBe("/step-up");
});
