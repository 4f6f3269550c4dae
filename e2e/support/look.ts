import { expect, type Page } from "@playwright/test";
import jsQR from "jsqr";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { PNG } from "pngjs";

const axeSource = readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8");

const [DESKTOP, PHONE] = [1100, 320];

/** Checks a screen with axe in both themes, and that nothing overflows at either width. */
export async function look(page: Page, name: string) {
  await inViews(page, name, async (width) => {
    // The markup is the same in each view, so all rules run once and then only those that depend on its looks.
    if (width === DESKTOP) await loadAxe(page);
    const runOnly = width === PHONE ? ["color-contrast", "target-size", "scrollable-region-focusable"] : undefined;
    const violations = await page.evaluate(async (runOnly) => {
      const { violations } = await window.axe.run({ runOnly, resultTypes: ["violations"], preload: false });
      return violations.map(({ id, nodes }) => `${id}: ${nodes.map((node) => node.html)}`);
    }, runOnly);
    expect(violations, `${name} at ${width} px`).toEqual([]);
  });
}

/** Not by `evaluate`, whose `eval` would compile it anew for each page. */
async function loadAxe(page: Page) {
  await (await devToolsOf(page)).send("Runtime.evaluate", { expression: axeSource });
}

const attached = new WeakMap();

/** It stays attached: leaving would undo what it has set. */
function devToolsOf(page: Page) {
  if (!attached.has(page)) attached.set(page, page.context().newCDPSession(page));
  return attached.get(page);
}

/** Checks only that nothing overflows. */
export function fits(page: Page, name: string) {
  return inViews(page, name, async () => {});
}

/** With SCREENSHOTS set to a folder, it also saves the screen there at two widths in both themes. */
async function inViews(page: Page, name: string, check: (width: number) => Promise<void>) {
  await page.waitForLoadState();
  await page.evaluate(() => document.fonts.ready.then(() => undefined));
  const usual = page.viewportSize();
  const folder = process.env.SCREENSHOTS;
  const views = [
    ["light", DESKTOP],
    ["dark", PHONE],
    ...(folder
      ? [
          ["dark", DESKTOP],
          ["light", PHONE],
        ]
      : []),
  ];
  for (const [colorScheme, width] of views) {
    await Promise.all([page.emulateMedia({ colorScheme }), page.setViewportSize({ width, height: 600 })]);
    await check(width);
    expect(await page.evaluate(() => document.documentElement.scrollWidth), name).toBeLessThanOrEqual(width);
    if (!folder) continue;
    await page.evaluate(() => window.scrollTo(0, 0));
    await page.screenshot({
      path: path.join(folder, `${name}.${width}-${colorScheme}.png`),
      fullPage: true,
      caret: "initial",
    });
  }
  await page.emulateMedia({ colorScheme: null });
  await page.setViewportSize(usual);
}

/** axe is itself a script. The page's own were passed over as it loaded, and do not run now. */
export async function allowingScripts(page: Page, work: () => Promise<void>) {
  await page.waitForLoadState();
  const devTools = await devToolsOf(page);
  const forbid = (value: boolean) => devTools.send("Emulation.setScriptExecutionDisabled", { value });
  // A session passes on only what is a change to itself.
  await forbid(true);
  await forbid(false);
  await work();
  await forbid(true);
}

/** Reads the QR code as a phone would: from the pixels of the whole page. */
export async function scanQrCode(page: Page) {
  const { data, width, height } = PNG.sync.read(await page.screenshot({ fullPage: true, caret: "initial" }));
  return jsQR(new Uint8ClampedArray(data), width, height, { inversionAttempts: "dontInvert" })?.data;
}
