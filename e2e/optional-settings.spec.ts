import { freePort } from "@/fixture/port";
import { connect } from "@/server/database/connect";
import { actionNamed, callAction } from "./support/actions";
import { breakable } from "./support/breakable";
import { expect, productOfFile, test } from "./support/fixtures";
import { outsideProvider } from "./support/provider";
import { wordsIn } from "./support/speaker";

const [de, ar] = ["de", "ar"].map(wordsIn);
const METRICS_TOKEN = "a-token-for-the-metrics";
let database;

test.describe.configure({ mode: "default" });

const product = productOfFile(async (copyDatabase) => {
  database = await breakable(await copyDatabase());
  const gone = outsideProvider(`http://127.0.0.1:${await freePort()}`, "any", "any");
  return { ...gone, DATABASE_URL: database.url, DEFAULT_LANGUAGE: "ar", METRICS_TOKEN, DRAIN_SECONDS: "1" };
});

test("falls back on the site's language, and keeps the console and the API in English", async ({ visit }) => {
  const operator = await (await visit({ product, locale: "it" })).signedIn({ operator: true });
  await operator.page.goto("/admin/audit");
  await operator.isOn("Audit log");
  await expect(operator.page.locator("html")).toHaveAttribute("dir", "ltr");
  await operator.press("Deutsch");
  await operator.isOn("Audit log");
  await operator.page.goto("/dashboard");
  await operator.isOn(de("common.home"));

  const user = await (await visit({ product, locale: "it" })).signedIn();
  await user.page.goto("/admin");
  await user.isOn(ar("not-found.title"));
  const refusal = await user.page.request.get("/api/v1/me", { headers: { "Accept-Language": "de" } });
  expect((await refusal.json()).detail).toMatch(/^Send a valid API key/);
});

test("says that a provider which refuses connections is not answering, and still takes the password", async ({
  visit,
}) => {
  const user = await (await visit({ product })).exists();
  await user.page.goto("/login");
  await user.press("Continue with Staff ID");
  await user.sees("Staff ID is not answering");
  await user.signIn();
});

test("lets nobody in while the database is down, says so with JavaScript and without, and comes back by itself", async ({
  visit,
}) => {
  for (const javaScriptEnabled of [true, false]) {
    const user = await (await visit({ product, javaScriptEnabled })).signedIn({ enrolled: false });
    await user.arrive();
    const elsewhere = await visit({ product, javaScriptEnabled, as: user });

    database.cut();
    await elsewhere.enterPassword();
    await expect(elsewhere.alert).toContainText("database can't be reached");
    await user.page.reload();
    await user.isOn("Sign-in is unavailable");
    await user.look("unavailable");
    expect([await user.landsOn("/api/health"), await user.landsOn("/unavailable")]).toEqual([503, 503]);

    database.mend();
    await user.follow("Try again");
    await user.isOn("Home");
  }
});

test("logs requests by id without secrets, keeps its metrics private, and drains on SIGTERM", async ({ unseen }) => {
  const user = await (await unseen({ product })).signedIn({ enrolled: false });
  const requestId = (await user.page.request.get("/reset-password?token=not-for-the-log")).headers()["x-request-id"];
  const logged = () =>
    product.run.output
      .split("\n")
      .filter((line) => line.startsWith("{"))
      .map((line) => JSON.parse(line));
  await expect
    .poll(logged)
    .toContainEqual(expect.objectContaining({ level: "info", requestId, route: "/reset-password", status: 200 }));
  expect(product.run.output).not.toContain("not-for-the-log");

  const metrics = (token) => fetch(`${product.url}/metrics`, { headers: { Authorization: `Bearer ${token}` } });
  expect([(await metrics("a guess")).status, await (await unseen()).landsOn("/metrics")]).toEqual([401, 404]);
  const accepted = async () =>
    Number(
      /^sallyport_attempts_total{kind="password",outcome="accepted"} (\d+)$/m.exec(
        await (await metrics(METRICS_TOKEN)).text(),
      )[1],
    );
  const before = await accepted();
  await (await unseen({ product, as: user })).postPassword();
  expect(await accepted()).toBe(before + 1);

  const blocker = await connect(product.databaseUrl());
  await blocker.query('BEGIN; LOCK TABLE "Attempt"');
  const signIn = actionNamed("signIn");
  const inFlight = callAction(user.page.request, signIn, {
    email: user.account.email,
    password: user.account.password,
  });
  await expect.poll(() => product.sql("SELECT 1 FROM pg_locks WHERE NOT granted")).not.toEqual([]);
  const exited = product.stop();
  await expect.poll(() => user.landsOn("/api/health")).toBe(503);
  await expect.poll(() => user.landsOn("/signup")).toBe(503);
  expect(await user.landsOn("/api/live")).toBe("/api/live");
  await blocker.end();
  expect([(await inFlight).redirect, await exited]).toEqual(["/dashboard", 0]);
});
