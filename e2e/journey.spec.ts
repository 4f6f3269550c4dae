import { dump } from "@/test/sql";
import { decode } from "next-auth/jwt";
import { readFileSync } from "node:fs";
import { ScureBase32Plugin } from "otplib";
import { expect, test, withAndWithoutJavaScript } from "./support/fixtures";
import { scanQrCode } from "./support/look";

/** Fails if the database or the log holds one of these, in any usual encoding. */
async function expectNotStored({ product, account }, secrets) {
  const stored = (await dump(product.databaseUrl())) + product.run.output;
  expect(stored).toContain(account.email);
  const forms = secrets.flatMap((secret) =>
    ["utf8", "hex", "base64"].map((encoding) => Buffer.from(secret).toString(encoding)),
  );
  expect(forms.filter((form) => stored.includes(form))).toEqual([]);
}

const formsOfKey = (key) => [key, Buffer.from(new ScureBase32Plugin().decode(key))];

async function tokensInCookies({ page, product }) {
  const cookies = await page.context().cookies();
  const { name, value } = cookies.find((cookie) => cookie.name.endsWith("session-token"));
  const secret = readFileSync(`${product.dataDir}/secrets/auth-secret`, "utf8").trim();
  const jwt = await decode({ token: value, salt: name, secret });
  expect(jwt.stage).toBe("full");
  return [jwt.token, cookies.find((cookie) => cookie.name.endsWith("browser")).value];
}

withAndWithoutJavaScript(() => {
  test("signs up, turns 2FA on from the QR code, signs in with a code and a backup code, and leaves no secret stored", async ({
    visit,
    ownProduct,
    javaScriptEnabled,
  }) => {
    // Once on a first start that is all defaults: its own database, the real flood limit, and Node with no flags.
    const product = javaScriptEnabled
      ? await ownProduct({ DATABASE_URL: "", FLOOD_LIMIT_PER_MINUTE: "" }, ".", [])
      : undefined;
    const user = await visit({ product });
    const { page, account } = user;

    await page.goto("/");
    await user.isOn("Sign in");
    await user.look("login");
    await user.follow("Create an account");
    await user.look("signup");
    await user.submit({ email: account.email.toUpperCase() }, "Send the link");
    await user.isOn("Check your email");
    await user.sees(account.email);
    await user.look("check-email");
    await user.follow("Go back");
    await expect(page.getByLabel("E-mail address")).toHaveValue(account.email);

    const { link, html } = await user.mail(/Finish creating/);
    const token = new URL(link).searchParams.get("token");
    expect(html).toContain(token);
    await expectNotStored(user, [token]);
    await page.request.head(link);
    await page.request.get(link);
    await page.goto(link);
    await user.submit({ password: "password1234" }, "Create account");
    await expect(user.alert).toContainText("too common");
    await user.look("signup-finish");
    await user.submit({ password: account.password }, "Create account");
    await user.isOn("Home");
    await user.look("dashboard-off");

    await user.follow("Set up two-factor sign-in");
    await expect(page.getByLabel("6-digit code")).toBeFocused();
    await user.sees("backup codes");
    await expect(page.getByRole("timer")).toBeVisible();
    await page.emulateMedia({ colorScheme: "dark" });
    const uri = await scanQrCode(page);
    expect(uri).toMatch(/^otpauth:\/\/totp\/Sallyport:\w+%40example\.test\?secret=[A-Z2-7]{32}&issuer=Sallyport$/);
    account.key = new URL(uri).searchParams.get("secret");
    await user.sees(account.key.match(/..../g).join(" "));
    await user.look("setup");
    await expectNotStored(user, formsOfKey(account.key));

    await user.submit({ code: user.wrongCode() }, "Turn on two-factor sign-in");
    await expect(user.alert).toContainText("Wrong code");
    expect(await user.readKey()).toBe(account.key);
    // The next step's code, which stays in the window for a minute at least.
    const first = user.code(1);
    await user.submit({ code: first.replace(/^.../, "$& ") }, "Turn on two-factor sign-in");

    const codes = await user.readBackupCodes();
    expect(codes).toHaveLength(10);
    await user.look("backup-codes");
    const [download] = await Promise.all([page.waitForEvent("download"), user.follow("Download")]);
    expect(readFileSync(await download.path(), "utf8")).toContain(codes.join("\r\n"));
    expect(await user.landsOn("/dashboard")).toBe("/settings/2fa/setup");
    await user.saveCodes();
    await user.sees("It takes your app's next code");
    await user.mail(/Two-factor sign-in is on/);

    await user.enterPassword();
    await user.sees(`Signing in to Sallyport as ${account.email}`);
    await expect(page.getByLabel("6-digit code")).toBeFocused();
    await expect(page.getByRole("timer")).toBeVisible();
    await user.look("challenge");
    await user.submit({ code: first }, "Verify");
    await expect(user.alert).toContainText("already used");
    await user.submit({ code: await user.freshCode() }, "Verify");
    await user.sees("10 backup codes left");
    await expectNotStored(user, [
      account.password,
      ...formsOfKey(account.key),
      ...codes.flatMap((code) => [code, code.replaceAll("-", "")]),
      ...(await tokensInCookies(user)),
    ]);

    await user.press("Sign out");
    await user.enterPassword();
    await user.follow("Use backup code instead");
    await user.submit({ code: codes[0].toLowerCase() }, "Verify");
    await user.sees("9 backup codes left");
    await user.look("dashboard-on");

    await user.press("Sign out");
    await user.enterPassword();
    await user.follow("Use backup code instead");
    await user.submit({ code: codes[0] }, "Verify");
    await expect(user.alert).toContainText("already used");
    await user.look("challenge-backup-code");
    await user.press("Not you?");
    await user.isOn("Sign in");

    await page.goto(link);
    await user.isOn("This link no longer works");
    await user.look("dead-link");
    await page.goto("/nowhere");
    await user.isOn("Page not found");
    await user.look("not-found");
  });
});
