import { csvOf } from "@/test/imports";
import { hashSync } from "bcryptjs";
import { mkdirSync, writeFileSync } from "node:fs";
import { expect, test } from "./support/fixtures";

test("checks a user, stops for a lost factor, and then leads each imported person in", async ({ visit, product }) => {
  const [enrolled, unconfirmed, keyless] = [await visit(), await visit({ javaScriptEnabled: false }), await visit()];
  enrolled.account.key = "JBSWY3DPEHPK3PXP";
  const rows = [enrolled, unconfirmed, keyless].map(({ account }) => ({
    email: account.email,
    encrypted_password: hashSync(`${account.password}some pepper`, 4),
    confirmed_at: account === unconfirmed.account ? "" : "2026-01-05 09:00:00 UTC",
    otp_required_for_login: String(account !== unconfirmed.account),
    otp_secret: account.key,
  }));
  mkdirSync(test.info().outputPath(), { recursive: true });
  const [file, pepper] = ["users.csv", "pepper.txt"].map((name) => test.info().outputPath(name));
  writeFileSync(file, csvOf(...rows));
  writeFileSync(pepper, "\uFEFFsome pepper\r\n");
  const run = async (flags, input) => {
    const { code, output } = await product.command(["users", "import", file, ...flags], input);
    return `${code} ${output}`;
  };

  const check = (flags) =>
    run(["--check", enrolled.account.email, ...flags], `${enrolled.account.password}\n${enrolled.code()}\n`);
  expect(await check([])).toMatch(/^1 .*password would not work.*pepper.*code would work/s);
  expect(await check(["--source-secret", pepper])).toMatch(
    /^0 .*export of Devise.*password would work.*code would work/s,
  );
  expect(await run(["--source-secret", "some pepper"])).toMatch(/^1 (?!.*some pepper).*never the secret/s);
  expect(await run(["--source-secret", pepper])).toMatch(
    new RegExp(`^1 .*Row 4: ${keyless.account.email} had a second.*--must-enrol`, "s"),
  );
  expect(await run(["--source-secret", pepper, "--must-enrol"])).toMatch(
    /^0 .*Imported 3 users \(1 with.*Must set up.*Must confirm/s,
  );

  await enrolled.signIn();
  await enrolled.isOn("Save your backup codes");

  await unconfirmed.enterPassword();
  await unconfirmed.sees("Confirm your address first");
  const { link } = await unconfirmed.mail(/Confirm your address/);
  const elsewhere = await visit();
  await elsewhere.page.goto(link);
  await expect(elsewhere.page.locator("[name=password]")).toBeVisible();
  await elsewhere.look("verify-address");
  await unconfirmed.page.goto(link);
  await unconfirmed.press("Confirm this address");
  await unconfirmed.postSignIn();

  await keyless.postSignIn();
  await keyless.arrive();
  expect(await keyless.landsOn("/dashboard")).toBe("/settings/2fa/setup");
  await keyless.look("must-enrol");
  const operator = await (await visit()).signedIn({ operator: true });
  const [{ id }] = await product.sql(`SELECT id FROM "User" WHERE email = $1`, [keyless.account.email]);
  await operator.page.goto(`/admin/users/${id}`);
  await operator.look("admin-user-imported");
  await operator.confirm("Lift", "Lift the duty to enrol");
  expect(await keyless.landsOn("/dashboard")).toBe("/dashboard");
});
