import { startMailServer } from "@/test/smtp";
import { test as base, expect } from "@playwright/test";
import { launchOptions } from "./browser";
import { startProduct } from "./product";
import { Visitor } from "./visitor";

export { expect };

export const test = base.extend({
  launchOptions: [launchOptions(), { scope: "worker" }],

  smtp: [
    async ({}, use) => {
      const smtp = await startMailServer();
      await use(smtp);
      await smtp.stop();
    },
    { scope: "worker" },
  ],

  product: [
    async ({ smtp }, use) => {
      const product = await startProduct({ SMTP_URL: smtp.url });
      await use(product);
      await product.remove();
    },
    { scope: "worker", timeout: 120_000 },
  ],

  /** Starts a product with settings of its own, for this test alone. */
  ownProduct: async ({ smtp }, use) => {
    const started = [];
    await use(async (settings = {}, tree = undefined) => {
      started.unshift(await startProduct({ SMTP_URL: smtp.url, ...settings }, tree));
      return started[0];
    });
    for (const product of started) await product.remove();
  },

  /** Opens a browser of its own. `as` puts an existing person at it. An error in its console fails the test. */
  visit: async ({ browser, product: usual, smtp, javaScriptEnabled }, use) => {
    const contexts = [];
    const errors = [];
    await use(async ({ product = usual, as = undefined, ...options } = {}) => {
      const context = await browser.newContext({ baseURL: product.url, javaScriptEnabled, ...options });
      contexts.push(context);
      context.on("weberror", (error) => errors.push(error.error().message));
      context.on("console", (message) => {
        // The browser logs every 4xx page and dropped connection, which some tests ask for.
        if (
          message.type() === "error" &&
          !/Failed to load resource.*(status of 4|ERR_CONN|ERR_INTERNET)/.test(message.text())
        )
          errors.push(message.text());
      });
      return new Visitor(
        await context.newPage(),
        product,
        smtp,
        as?.account,
        options.javaScriptEnabled ?? javaScriptEnabled,
      );
    });
    for (const context of contexts) await context.close();
    expect(errors).toEqual([]);
  },
});

/** Declares the tests twice: with JavaScript and without. */
export function withAndWithoutJavaScript(declare: () => void) {
  for (const javaScriptEnabled of [true, false]) {
    test.describe(`JavaScript ${javaScriptEnabled ? "on" : "off"}`, () => {
      test.use({ javaScriptEnabled });
      declare();
    });
  }
}
