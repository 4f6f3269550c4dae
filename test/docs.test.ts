import { jsonSchema } from "@/lib/config-file/schema";
import { eventJson } from "@/lib/platform/audit/as-json";
import { keysUnder } from "@/lib/platform/language/catalogue";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { DOCUMENTED } from "./documented-events";

const pages = [
  "README.md",
  ...readdirSync("docs")
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const anchorsOf = (file) =>
  [...readFileSync(file, "utf8").matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

test.each([...pages, "SECURITY.md"])("%s links only to pages and headings that exist", (page) => {
  for (const [, target, anchor] of readFileSync(page, "utf8").matchAll(/\]\((?!http)([^)#]*)#?([^)]*)\)/g)) {
    const file = target ? path.join(path.dirname(page), target) : page;
    expect(existsSync(file), file).toBe(true);
    if (anchor) expect(anchorsOf(file)).toContain(anchor);
  }
});

test("the README lists every page of the manual", () => {
  for (const page of pages.slice(1))
    expect(readFileSync("README.md", "utf8")).toMatch(new RegExp(`^\\| \\[.*\\]\\(${page}\\)`, "m"));
});

test.each(pages)("%s shows only pictures that exist", (page) => {
  const pictures = [...readFileSync(page, "utf8").matchAll(/<img src="([^"]+)"/g)];
  expect(pictures.filter(([, file]) => !existsSync(path.join(path.dirname(page), file)))).toEqual([]);
});

test("every test that the ASVS table cites exists", () => {
  const cited = [...readFileSync("docs/asvs.md", "utf8").matchAll(/`([\w/.-]+\.ts)` “([^”]+)”/g)];
  expect(cited.length).toBeGreaterThan(25);
  for (const [, file, title] of cited) expect(readFileSync(file, "utf8"), file).toContain(title);
});

test("the ASVS page counts its own lines rightly", () => {
  const page = readFileSync("docs/asvs.md", "utf8").replace(/ +/g, " ");
  for (const level of [1, 2, 3]) {
    const lines = page.match(new RegExp(`^\\| \\d+\\.\\d+\\.\\d+ \\| ${level} \\|.*`, "gm"));
    const [deviating, moot] = ["**Deviation.**", "Does not apply"].map(
      (mark) => lines.filter((line) => line.includes(mark)).length,
    );
    expect(page).toContain(
      `| ${level} | ${lines.length} | ${lines.length - deviating - moot} | ${deviating} | ${moot} |`,
    );
  }
});

test("the manual lists every kind of event, and no other", () => {
  expect(Object.keys(DOCUMENTED).sort()).toEqual(keysUnder("event").sort());
});

test("the manual lists the fields of an event", () => {
  const table = /## An event\n\n(.*?)\n\n/s.exec(readFileSync("docs/events.md", "utf8"))[1];
  const listed = [...table.matchAll(/^\| (.*?) \|/gm)].flatMap(([, cell]) => cell.match(/(?<=`)\w+(?=`)/g) ?? []);
  expect(listed.sort()).toEqual(Object.keys(eventJson({ at: new Date() })).sort());
});

test("the published schema is the config file's", () => {
  const mend = "Run: npm run -s sallyport -- config schema > docs/config.schema.json";
  expect(JSON.parse(readFileSync("docs/config.schema.json", "utf8")), mend).toEqual(jsonSchema());
});
