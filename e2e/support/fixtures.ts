import { freeUdpPort } from "@/test/radius";
import { startMailServer } from "@/test/smtp";
import { copyTemplate, prepareTemplate, spareChores } from "@/test/template";
import { test as base, expect } from "@playwright/test";
import { browserPool } from "./browsers";
import { startProduct } from "./product";
import { Visitor } from "./visitor";

export { expect };

export const test = base.extend({
  /** Whether `look` examines pages that run no script. It does where no run with scripts will. */
  examinesUnscripted: [false, { option: true }],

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
      const RADIUS_PORT = `${await freeUdpPort()}`;
      const product = await startProduct({ SMTP_URL: smtp.url, TRUSTED_PROXIES: "127.0.0.1", RADIUS_PORT });
      await spareChores(product.databaseUrl());
      await use(product);
      await product.remove();
    },
    { scope: "worker", timeout: 120_000 },
  ],

  /** Makes a migrated database beside the shared product's. */
  copyDatabase: [
    async ({ product }, use) => {
      let prepared;
      await use(() =>
        (prepared ??= prepareTemplate(product.databaseUrl())).then(() => copyTemplate(product.databaseUrl())),
      );
    },
    { scope: "worker" },
  ],

  /** On such a copy. An empty DATABASE_URL, or another tree, gets an embedded database. */
  startAnother: [
    async ({ smtp, copyDatabase }, use) => {
      await use(async (settings = {}, tree = undefined, flags = undefined) => {
        const DATABASE_URL = settings.DATABASE_URL ?? (tree ? "" : await copyDatabase());
        return startProduct({ SMTP_URL: smtp.url, ...settings, DATABASE_URL }, tree, flags);
      });
    },
    { scope: "worker" },
  ],

  lendBrowser: [({ browser }, use) => use(browserPool(browser)), { scope: "worker" }],

  /** Starts a product with settings of its own, for this test alone. */
  ownProduct: async ({ startAnother }, use) => {
    const started = [];
    await use(async (...choices) => {
      started.unshift(await startAnother(...choices));
      return started[0];
    });
    for (const product of started) await product.remove();
  },

  /** Someone who has an account and never opens a browser. */
  absent: ({ product: usual, smtp }, use) =>
    use(({ product = usual, ...columns } = {}) => new Visitor(undefined, product, smtp).exists(columns)),

  /** Someone who sends requests with cookies of their own, and draws no page. It takes `visit`'s options. */
  unseen: async ({ browser, product: usual, smtp }, use) => {
    const opened = [];
    await use(async ({ product = usual, as = undefined, ...options } = {}) => {
      const context = await browser.newContext({ baseURL: product.url, ...options });
      opened.push(context);
      return new Visitor({ request: context.request, context: () => context }, product, smtp, as?.account);
    });
    await Promise.all(opened.map((context) => context.close()));
  },

  /**
   * Opens a browser of its own. `as` puts an existing person at it. An error in its console fails the test.
   * A test that changes more of it than cookies and the connection, such as its clock, says `reuse: false`.
   */
  visit: async ({ lendBrowser, product: usual, smtp, javaScriptEnabled, examinesUnscripted }, use) => {
    const lent = [];
    const errors = [];
    await use(
      async ({ product = usual, as = undefined, reuse = product === usual || product.lasts, ...options } = {}) => {
        const common = Object.keys(options).every((name) => name === "javaScriptEnabled");
        const { page, giveBack } = await lendBrowser(
          { baseURL: product.url, javaScriptEnabled, ...options },
          reuse && common,
        );
        const context = page.context();
        lent.push(giveBack);
        context.on("weberror", (error) => errors.push(error.error().message));
        context.on("console", (message) => {
          // The browser logs every 4xx page and dropped connection, which some tests ask for. Only a product of one's own has an outage.
          const expected = `status of 4|ERR_CONN|ERR_INTERNET${product === usual ? "" : "|status of 503"}`;
          if (message.type() === "error" && !new RegExp(`Failed to load resource.*(${expected})`).test(message.text()))
            errors.push(message.text());
        });
        return new Visitor(
          page,
          product,
          smtp,
          as?.account,
          options.javaScriptEnabled ?? javaScriptEnabled,
          examinesUnscripted,
        );
      },
    );
    for (const giveBack of lent) await giveBack();
    expect(errors).toEqual([]);
  },
});

/** Gives the tests of a file one product with settings of its own. The file must run them in turn, as `default` mode does. */
export function productOfFile(settings: (copyDatabase, shared) => Promise<Record<string, string>>) {
  const product = { lasts: true };

  test.beforeAll(
    async ({ startAnother, copyDatabase, product: shared }) =>
      void Object.setPrototypeOf(product, await startAnother(await settings(copyDatabase, shared))),
  );
  // A test may leave it stopped.
  test.beforeEach(() => product.run.child.exitCode === null || product.start());
  test.afterAll(() => product.remove());
  return product;
}

/** For a journey that JavaScript adds nothing to. That it works without is what can break unnoticed. */
export function withoutJavaScript(declare: () => void) {
  declareWith(false, () => {
    test.use({ examinesUnscripted: true });
    declare();
  });
}

/** For a journey that differs between the two. */
export function withAndWithoutJavaScript(declare: () => void) {
  for (const javaScriptEnabled of [true, false]) declareWith(javaScriptEnabled, declare);
}

function declareWith(javaScriptEnabled: boolean, declare: () => void) {
  test.describe(`JavaScript ${javaScriptEnabled ? "on" : "off"}`, () => {
    test.use({ javaScriptEnabled });
    declare();
  });
}
