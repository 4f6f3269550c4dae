import type { Browser } from "@playwright/test";

/**
 * Lends out browser contexts, and takes them back emptied. A new one needs a process of its own, and fetches and
 * compiles every script again, which costs more than a short test does.
 */
export function browserPool(browser: Browser) {
  const idle = new Map();

  /** Without `reuse` the context is new, and closed afterwards. */
  return async function lend(options, reuse: boolean) {
    const key = JSON.stringify(options);
    if (!idle.has(key)) idle.set(key, []);
    const context = (reuse && idle.get(key).pop()) || (await browser.newContext(options));
    const page = context.pages()[0] ?? (await context.newPage());

    async function giveBack() {
      if (!reuse) return context.close();
      context.removeAllListeners("console").removeAllListeners("weberror");
      // A new tab keeps the process alive, and has none of this test's history, routes or scripts.
      const used = context.pages();
      await context.newPage();
      await Promise.all(used.map((tab) => tab.close()));
      await context.clearCookies();
      await context.setOffline(false);
      idle.get(key).push(context);
    }
    return { page, giveBack };
  };
}
