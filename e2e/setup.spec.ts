import { devices } from "@playwright/test";
import { expect, test, withAndWithoutJavaScript } from "./support/fixtures";

const SETUP = "/settings/2fa/setup";

withAndWithoutJavaScript(() => {
  test("keeps the key on a reload, and changes it on starting over or timing out", async ({ visit, product }) => {
    const user = await (await visit()).signedIn({ enrolled: false });
    await user.page.goto(SETUP);
    const first = await user.readKey();
    await user.page.reload();
    expect(await user.readKey()).toBe(first);

    await user.press("Start over with a new key");
    await user.sees("This is a new key");
    const second = await user.readKey();
    expect(second).not.toBe(first);

    await product.sql(`UPDATE "PendingKey" SET "expiresAt" = '2000-01-01'`);
    await user.connectApp();
    await expect(user.alert).toContainText("timed out");
    await expect.poll(() => user.readKey()).not.toBe(second);
    await user.connectApp();
    await user.isOn("Save your backup codes");
  });
});

test("ends other sessions at confirmation, and gives a fresh set after a closed tab", async ({ visit }) => {
  const user = await (await visit()).signedIn({ enrolled: false });
  const elsewhere = await (await visit({ as: user })).postSignIn();
  await user.page.goto(SETUP);
  await user.connectApp();
  const abandoned = await user.readBackupCodes();
  expect(await elsewhere.landsOn("/dashboard")).toBe("/login");

  await elsewhere.signIn();
  expect(await elsewhere.readBackupCodes()).not.toContain(abandoned[0]);
  await elsewhere.page.locator("main form").evaluate((form) => (form.noValidate = true));
  await elsewhere.press("Continue");
  await expect(elsewhere.alert).toContainText("tick the box");
  await elsewhere.saveCodes();
  await elsewhere.isOn("Sign in");
  await elsewhere.page.goBack();
  await expect(elsewhere.page.locator("body")).not.toContainText(user.account.backupCodes[0]);
});

test("does not send someone who came to set it up, by way of signing in, to set it up again", async ({ visit }) => {
  const user = await (await visit()).exists({ enrolled: false });
  await user.page.goto(`/login?next=${encodeURIComponent(`${SETUP}?next=${SETUP}`)}`);
  await user.signIn();
  await user.connectApp();
  await user.saveCodes();
  await user.signIn();
  await user.isOn("Home");
});

test("copies the key and the codes, and prints the codes alone", async ({ visit }) => {
  const user = await (
    await visit({ permissions: ["clipboard-read", "clipboard-write"] })
  ).signedIn({ enrolled: false });
  const { page } = user;
  const clipboard = () => page.evaluate(() => navigator.clipboard.readText());
  await page.goto(SETUP);
  await page.getByRole("button", { name: "Copy key" }).click();
  await expect.poll(clipboard).toBe(await user.readKey());

  await user.connectApp();
  const codes = await user.readBackupCodes();
  await page.getByRole("button", { name: "Copy codes" }).click();
  await expect.poll(async () => (await clipboard()).split(/\s+/)).toEqual(codes);

  await page.evaluate(() => void (window.print = () => (document.body.dataset.printed = "yes")));
  await page.getByRole("button", { name: "Print" }).click();
  await expect(page.locator("body")).toHaveAttribute("data-printed", "yes");
  await page.emulateMedia({ media: "print" });
  await expect(page.getByText(codes[9])).toBeVisible();
  await expect(page.getByRole("button")).toHaveCount(0);
});

test("offers an iPhone the App Store alone", async ({ visit }) => {
  const user = await (await visit({ userAgent: devices["iPhone 15"].userAgent })).signedIn({ enrolled: false });
  await user.page.goto(SETUP);
  await expect(user.page.getByRole("link", { name: "Authy: App Store" })).toHaveAttribute(
    "href",
    "https://apps.apple.com/app/id494168017",
  );
  await expect(user.page.getByRole("link", { name: "Google Play" })).toHaveCount(0);
});

test("counts down by the server's clock, not the browser's", async ({ visit }) => {
  const user = await (await visit()).signedIn({ enrolled: false });
  await user.page.addInitScript(() => {
    const { now } = Date;
    Date.now = () => now() + 15_000;
  });
  await user.page.goto(SETUP);
  const error = async () => {
    const shown = Number(/(\d+) s/.exec(await user.page.getByRole("timer").textContent())?.[1]);
    return Math.abs(shown - (30 - ((Date.now() / 1000) % 30)));
  };
  await expect.poll(error).toBeLessThan(3);
});
