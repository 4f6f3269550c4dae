import { linkIn } from "@/fixture/mail";
import { postToAuth } from "@/fixture/staging";
import { newEmail } from "@/test/addresses";
import { phoneCode, stepOf, wrongCode } from "@/test/phone";
import { expect, test, type Page } from "@playwright/test";
import { writeFileSync } from "node:fs";
import { allowingScripts, fits, look } from "./look";
import { seedAccount } from "./seed";

const areTextareasReady = () =>
  [...document.querySelectorAll("main textarea")].every((each) => Object.keys(each).join().includes("__reactProps"));

/** A person at one browser, with their inbox and their phone. */
export class Visitor {
  constructor(
    readonly page: Page,
    readonly product,
    readonly smtp,
    readonly account = {
      email: newEmail(),
      password: "walnut harbour lantern",
      key: "",
      backupCodes: [],
    },
    readonly scripted = true,
    readonly examinesUnscripted = false,
  ) {}

  get alert() {
    return this.page.locator("main").getByRole("alert");
  }

  /** Someone who was seeded as signed in has loaded no page yet, and starts from the dashboard. */
  async arrive() {
    if (this.page.url() === "about:blank") await this.page.goto("/dashboard");
  }

  /** Presses a button and waits until the answer is on the page. */
  async press(name: string | RegExp, within = this.page) {
    await this.arrive();
    const answered = this.page.waitForResponse((response) => response.request().method() === "POST");
    await within.getByRole("button", { name, exact: true }).click();
    await answered;
    await expect(this.page.locator('[aria-busy="true"]')).toHaveCount(0);
  }

  async submit(fields: Record<string, string>, button: string | RegExp) {
    for (const [name, value] of Object.entries(fields)) {
      const field = this.page.locator(`main [name="${name}"]:not([type=hidden])`);
      // When React takes a textarea over, it puts the default back. No person types that soon.
      if (this.scripted && !/^(email|password|code)$/.test(name)) {
        await field.waitFor();
        await expect.poll(() => this.page.evaluate(areTextareasReady), { intervals: [20] }).toBe(true);
      }
      await field.fill(value);
    }
    await this.press(button);
  }

  /** From a file on disk: Playwright would pass the bytes through the page as text, which takes seconds for a large one. */
  async upload(label: string, name: string, bytes: Buffer) {
    const file = test.info().outputPath(name);
    writeFileSync(file, bytes);
    await this.page.getByLabel(label).setInputFiles(file);
  }

  async follow(name: string | RegExp) {
    await this.arrive();
    return this.page.getByRole("link", { name, exact: true }).click();
  }

  isOn(title: string | RegExp) {
    return expect(this.page.getByRole("heading", { level: 1 })).toHaveText(title);
  }

  sees(text: string | RegExp) {
    return expect(this.page.locator("main")).toContainText(text);
  }

  /** Once for each screen, in English. */
  async look(name: string) {
    if (this.scripted) await look(this.page, name);
    else if (this.examinesUnscripted) await allowingScripts(this.page, () => look(this.page, name));
  }

  /** For a screen that `look` has examined elsewhere, and that has other words here. */
  async fits(name: string) {
    if (this.scripted) await fits(this.page, name);
  }

  /** Waits for a mail and takes it out of the inbox. */
  async mail(subject: RegExp, to = this.account.email) {
    const find = () => this.smtp.received.findIndex((mail) => mail.to === to && subject.test(mail.subject));
    await expect.poll(find, { message: `mail to ${to}: ${subject}`, timeout: 30_000, intervals: [100] }).not.toBe(-1);
    const [mail] = this.smtp.received.splice(find(), 1);
    return { ...mail, link: linkIn(mail.text) };
  }

  async openMail(subject: RegExp, to?: string) {
    await this.page.goto((await this.mail(subject, to)).link);
  }

  code(steps = 0) {
    return phoneCode(this.account.key, stepOf(Date.now()) + steps);
  }

  wrongCode() {
    return wrongCode(this.account.key, stepOf(Date.now()));
  }

  /** A code that has not been used, got by forgetting the last one rather than by waiting half a minute. */
  async freshCode() {
    return (await this.product.helpers()).code(this.account);
  }

  /** Changes this person's rows in a table. */
  update(table: string, assignments: string) {
    return this.product.sql(
      `UPDATE "${table}" SET ${assignments} WHERE "userId" = (SELECT id FROM "User" WHERE email = $1)`,
      [this.account.email],
    );
  }

  async signUp() {
    await this.page.goto("/signup");
    await this.submit({ email: this.account.email }, "Send the link");
    await this.openMail(/Finish creating/);
    await this.submit({ password: this.account.password }, "Create account");
    await expect(this.page).not.toHaveURL(/signup/);
    return this;
  }

  async readKey() {
    const uri = await this.page.getByRole("link", { name: "Open in your app" }).getAttribute("href");
    return new URL(uri).searchParams.get("secret");
  }

  async connectApp() {
    this.account.key = await this.readKey();
    await this.submit({ code: this.code() }, /^Turn on two-factor|^Replace my|^Add this app/);
  }

  async readBackupCodes() {
    await this.isOn("Save your backup codes");
    return this.page.getByRole("list", { name: "Backup codes" }).locator("code").allTextContents();
  }

  async saveCodes() {
    this.account.backupCodes = await this.readBackupCodes();
    await this.page.getByLabel("I have saved these backup codes").check();
    await this.press("Continue");
  }

  /** Has an account already, with 2FA unless told otherwise. */
  async exists(options = {}) {
    await seedAccount(await this.product.core(), this.account, options);
    return this;
  }

  /** Has an account and a session, without the walk through the sign-in that `signIn` takes. */
  async signedIn(options = {}) {
    await this.exists(options);
    const { cookies } = await (await this.product.helpers()).storageState(this.account);
    await this.page.context().addCookies(cookies);
    return this;
  }

  /** Unfolds a destructive action and confirms it. */
  async confirm(label: string, button: string, within = this.page) {
    await within.locator("summary").getByText(label, { exact: true }).first().click();
    await this.press(button, within);
  }

  growStale() {
    return this.update("Session", `"provedAt" = "provedAt" - interval '11 minutes'`);
  }

  async stepUp() {
    await this.isOn("Confirm it's you");
    await this.submit(
      { password: this.account.password, ...(this.account.key && { code: await this.freshCode() }) },
      "Confirm",
    );
  }

  /** Signs up and turns 2FA on, which ends at the sign-in page. */
  async enrol() {
    await this.signUp();
    await this.page.goto("/settings/2fa/setup");
    await this.connectApp();
    await this.saveCodes();
    await this.isOn("Sign in");
    return this;
  }

  async enterPassword() {
    if (!/\/login(\?|$)/.test(this.page.url())) await this.page.goto("/login");
    await this.submit({ email: this.account.email, password: this.account.password }, "Sign in");
    return this;
  }

  async signIn() {
    await (await this.product.helpers()).signIn(this.page, this.account);
    await expect(this.page).not.toHaveURL(/\/login/);
    return this;
  }

  /** The first step by the same provider, with no page drawn. For a test whose subject comes after it. */
  async postPassword() {
    const { email, password } = this.account;
    expect(await this.postToAuth("callback/password", { email, password })).toBe("accepted");
    return this;
  }

  async reachChallenge() {
    await this.postPassword();
    await this.page.goto("/login/2fa");
    return this;
  }

  /** Both steps in that way. */
  async postSignIn() {
    await this.postPassword();
    if (this.account.key)
      expect(await this.postToAuth("callback/second-factor", { code: await this.freshCode() })).toBe("accepted");
    return this;
  }

  postToAuth(endpoint: string, fields: Record<string, string>, headers = {}) {
    return postToAuth(this.page.request, endpoint, fields, headers);
  }

  /** The text of a page's main part, as the server sends it. */
  async reads(path: string) {
    const [main] = /<main.*<\/main>/s.exec(await (await this.page.request.get(path)).text());
    return main.replace(/<[^>]*>/g, "");
  }

  /** Where a request for this path is sent, or the path itself if it is served. */
  async landsOn(path: string) {
    const response = await this.page.request.get(path, { maxRedirects: 0 });
    return response.status() === 200 ? path : (response.headers().location?.split("?")[0] ?? response.status());
  }
}
