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
    // The last test's tab has kept the process alive. A new tab has none of its history, routes or scripts.
    const [old] = context.pages();
    const page = await context.newPage();
    await Promise.all([old?.close(), context.clearCookies()]);

    async function giveBack() {
      if (!reuse) return context.close();
      const [first, ...others] = context.pages();
      context.removeAllListeners("console").removeAllListeners("weberror");
      await Promise.all([first?.goto("about:blank"), ...others.map((tab) => tab.close())]);
      await context.setOffline(false);
      idle.get(key).push(context);
    }
    return { page, giveBack };
  };
}
