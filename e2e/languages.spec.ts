import { LANGUAGES } from "@/lib/platform/language/catalogue";
import { readFileSync } from "node:fs";
import { expect, test, withAndWithoutJavaScript } from "./support/fixtures";
import { scanQrCode } from "./support/look";
import { registerApp } from "./support/relying-party";
import { englishOn, wordsIn } from "./support/speaker";
import { seedKey, seedTeam } from "./support/teams";

const [en, de, fr, ja, ar] = ["en", "de", "fr", "ja", "ar"].map(wordsIn);
const speaks = (user, language) => expect(user.page.locator("html")).toHaveAttribute("lang", language);
const flowOf = (locator) => locator.first().evaluate((element) => getComputedStyle(element).direction);

async function enterPassword(user, t) {
  await user.submit({ email: user.account.email, password: user.account.password }, t("common.sign-in"));
}

withAndWithoutJavaScript(() => {
  test("switches language on the page that it is on, and the account keeps the choice", async ({ visit }) => {
    const user = await (await visit({ locale: "de-AT" })).exists();
    const { page } = user;
    for (const path of ["/nowhere", "/login?next=%2Fteams"]) {
      await page.goto(path);
      for (const [name, language] of [
        ["日本語", "ja"],
        ["Français", "fr"],
      ]) {
        await user.press(name);
        await speaks(user, language);
        expect(page.url()).toBe(user.product.url + path);
      }
    }
    await enterPassword(user, fr);
    await user.submit({ code: await user.freshCode() }, fr("common.verify"));
    await user.isOn(fr("common.teams"));

    // Whoever has only the password can read the challenge in their own language, and changes nothing by that.
    const other = await visit({ as: user, locale: "de" });
    await other.page.goto("/login");
    await enterPassword(other, de);
    await other.isOn(fr("challenge.title"));
    await other.press("日本語");
    await other.isOn(ja("challenge.title"));
    await other.submit({ code: await other.freshCode() }, ja("common.verify"));
    await other.isOn(fr("common.home"));
    await speaks(other, "fr");

    await other.press("English");
    await other.isOn("Home");
    await page.reload();
    await user.isOn("Teams");
  });
});

test("signs up, turns 2FA on, is locked out and gets in by a backup code, all in Arabic", async ({ visit }) => {
  const user = await visit({ locale: "ar-EG", timezoneId: "Asia/Dubai" });
  const { page, account } = user;
  const look = async (name) => {
    await (name === "setup" ? user.look(`ar-${name}`) : user.fits(`ar-${name}`));
    expect(await englishOn(page), name).toEqual([]);
  };

  await page.goto("/signup");
  await expect(page.locator("html")).toHaveAttribute("dir", "rtl");
  expect(await flowOf(page.locator("main"))).toBe("rtl");
  expect(await flowOf(page.locator('[name="email"]'))).toBe("ltr");
  await user.submit({ email: account.email }, ar("common.send-the-link"));
  await user.isOn(ar("check-email.title"));
  await look("check-email");

  const { link, html } = await user.mail(ar.subject("mail.sign-up.subject"));
  expect(html).toContain('lang="ar" dir="rtl"');
  await page.goto(link);
  await user.submit({ password: "password1234" }, ar("common.create-account"));
  await expect(user.alert).toContainText(ar("refusal.password-common"));
  await look("signup-finish");
  await user.submit({ password: account.password }, ar("common.create-account"));

  await user.follow(ar("common.set-up-two-factor"));
  await user.isOn(ar("common.set-up-two-factor"));
  account.key = new URL(await scanQrCode(page)).searchParams.get("secret");
  await expect(page.locator("code.secret")).toHaveText(account.key.match(/..../g).join(" "));
  for (const typedOrRead of ["code.secret", '[name="code"]'])
    expect(await flowOf(page.locator(typedOrRead))).toBe("ltr");
  await look("setup");
  const onArabicKeyboard = user.code().replace(/\d/g, (digit) => "٠١٢٣٤٥٦٧٨٩"[digit]);
  await user.submit({ code: onArabicKeyboard }, ar("setup.turn-on"));

  await user.isOn(ar("save-codes.title"));
  const codes = await page.locator(".backup-codes code").allTextContents();
  expect(await flowOf(page.locator(".backup-codes code"))).toBe("ltr");
  await look("backup-codes");
  const [download] = await Promise.all([page.waitForEvent("download"), user.follow(ar("save-codes.download"))]);
  expect(readFileSync(await download.path(), "utf8")).toContain(codes.join("\r\n"));
  await page.getByLabel(ar("save-codes.acknowledge")).check();
  await user.press(ar("common.continue"));
  await user.isOn(ar("common.sign-in"));
  await user.mail(ar.subject("mail.factor-on.subject"));

  await enterPassword(user, ar);
  await user.submit({ code: await user.freshCode() }, ar("common.verify"));
  await user.isOn(ar("common.home"));
  await user.press(ar("common.sign-out"));

  await enterPassword(user, ar);
  await user.submit({ code: user.wrongCode() }, ar("common.verify"));
  await expect(user.alert).toContainText(ar("challenge.attempts-left", { left: 4, of: 5 }));
  await look("challenge");
  for (let left = 4; left > 0; left--) await user.submit({ code: user.wrongCode() }, ar("common.verify"));
  await user.isOn(ar("challenge.title-locked"));
  await look("locked");
  const { text } = await user.mail(ar.subject("mail.locked.subject"));
  expect(text).toContain("+4");
  await user.follow(ar("common.use-backup-code-instead"));
  await user.submit({ code: codes[0] }, ar("common.verify"));
  await user.sees(ar("backup-codes.left", { count: 9 }));
});

test("one person's choice does not become the next one's, and no other site can choose", async ({
  visit,
  product,
  absent,
}) => {
  const first = await (await visit()).signedIn();
  await first.press("Deutsch");
  await first.press(de("common.sign-out"));
  const next = await absent();
  await first.submit({ email: next.account.email, password: next.account.password }, de("common.sign-in"));
  await first.submit({ code: next.code() }, de("common.verify"));
  await first.isOn(de("common.home"));
  const forged = await first.page.request.post("/api/language", {
    form: { language: "ja" },
    headers: { Origin: "https://elsewhere.example" },
  });
  expect(forged.status()).toBe(403);
  expect(await product.sql('SELECT language FROM "User" WHERE id = $1', [next.account.id])).toEqual([
    { language: null },
  ]);
});

test("keeps what was typed when the language changes, or cannot for want of a connection", async ({ visit }) => {
  const user = await visit();
  await user.page.goto("/login", { waitUntil: "networkidle" });
  await user.page.getByLabel("E-mail address").fill("half@typed");
  await user.page.context().setOffline(true);
  await Promise.all([
    user.page.waitForEvent("requestfailed"),
    user.page.getByRole("button", { name: "Français" }).click(),
  ]);
  await user.page.context().setOffline(false);
  await user.press("Deutsch");
  await expect(user.page.getByLabel(de("common.email-address"))).toHaveValue("half@typed");
});

test("follows an app's ui_locales on the way to it, unless the user has chosen", async ({ visit, product }) => {
  const back = `${product.url}/nowhere`;
  const { id: client_id } = await registerApp(product, { name: "Wiki", redirectUris: [back] });
  const query = { client_id, redirect_uri: back, response_type: "code", scope: "openid", ui_locales: "it fr-CA de" };
  const authorize = (change = {}) => `/oidc/auth?${new URLSearchParams({ ...query, ...change })}`;

  const user = await (await visit({ locale: "de" })).exists();
  await user.page.goto(authorize({ redirect_uri: "https://elsewhere.example/" }));
  await user.isOn(fr("app-problem.redirect-uri.title"));
  const chooser = await visit({ javaScriptEnabled: false });
  for (const each of [chooser, await visit()]) {
    await each.page.goto(authorize({ redirect_uri: "https://elsewhere.example/" }), { waitUntil: "networkidle" });
    await each.press("日本語");
    await each.isOn(ja("app-problem.redirect-uri.title"));
  }
  await user.page.goto(authorize());
  await enterPassword(user, fr);
  await user.follow(fr("challenge.lost-your-phone"));
  await user.isOn(fr("recovery.ask-backup-code"));
  await user.page.goBack();
  await user.submit({ code: await user.freshCode() }, fr("common.verify"));
  await user.page.waitForURL(/nowhere\?code=/);
  await user.page.goto("/dashboard");
  await user.isOn(de("common.home"));

  await user.press("日本語");
  await user.page.goto(authorize({ prompt: "login" }));
  await user.isOn(ja("step-up.title"));
});

test("sends a page only its own words", async ({ visit }) => {
  const user = await (await visit({ locale: "de" })).exists();
  await user.page.goto("/login");
  await enterPassword(user, de);
  await user.isOn(de("challenge.title"));
  const bodies = [];
  user.page.on(
    "response",
    (response) => /document|script/.test(response.request().resourceType()) && bodies.push(response.text()),
  );
  await user.page.reload({ waitUntil: "networkidle" });
  const received = (await Promise.all(bodies)).join("\n");

  const sent = (language) =>
    Object.entries(JSON.parse(readFileSync(`messages/${language}.json`, "utf8")))
      .filter(([, text]) => text.length > 30 && received.includes(text.split(/[{<]/)[0].padEnd(20, "§")))
      .map(([key]) => key.split(".")[0]);
  expect(bodies.length).toBeGreaterThan(2);
  expect([...new Set(sent("de"))].sort()).toEqual([
    "countdown",
    "draft",
    "error-page",
    "form",
    "frame",
    "not-found",
    "own-address",
  ]);
  expect(LANGUAGES.filter((language) => language !== "de").flatMap(sent)).toEqual([]);
});

// German has the longest words, and Arabic the other direction. Screenshots are taken in every language.
for (const language of process.env.SCREENSHOTS ? LANGUAGES.slice(1) : ["de", "ar"]) {
  test(`every page of an account, a team and a recovery fits in ${language}`, async ({ visit, product, absent }) => {
    const t = wordsIn(language);
    const [owner, member] = await Promise.all(
      [1, 2].map(() => visit({ locale: language, timezoneId: "Europe/Berlin" })),
    );
    const late = await absent({ enrolled: false });
    await owner.signedIn({ name: "Sam Lee (Ops)" });
    await member.exists();
    const team = await seedTeam(product, { owner, member: [member, late] });
    await seedKey(product, team, { allowlist: "10.0.0.0/8" });
    const [{ id: service }] = await product.sql('SELECT id FROM "ServiceAccount" WHERE "teamId" = $1', [team.id]);
    const look = async (user, name, path = undefined) => {
      if (path) await user.page.goto(path);
      await (name === "login" ? user.look(`${language}-${name}`) : user.fits(`${language}-${name}`));
      if (["ar", "ja"].includes(language)) expect(await englishOn(user.page), name).toEqual([]);
    };

    await look(member, "login", "/login");
    await enterPassword(member, t);
    await member.submit({ code: member.wrongCode() }, t("common.verify"));
    await look(member, "wrong-code");
    await look(member, "recovery-review", "/recovery/review");
    await look(member, "recovery-team", "/recovery?ask=team");
    await member.press(t("recovery.ask-the-admins"));
    await member.page.goto("/recovery?ask=mail");
    await member.press(t("recovery.yes-mail"));
    await member.openMail(en.subject("mail.recovery-requested.subject"));
    await member.press(t("start-recovery.start-the-wait"));
    await member.isOn(t("recovery.title"));
    await look(member, "recovery-wait");

    await look(owner, "team-policy", `${team.path}/policy`);
    await owner.page.getByLabel(t("policy.require-2fa"), { exact: true }).check();
    await owner.submit({ graceDays: "2" }, t("policy.save-policy"));
    await owner.isOn(t("preview.title.2fa"));
    await look(owner, "team-preview");
    await owner.press(t("preview.confirm-and-save"));
    await owner.page.goto(`${team.path}/invite`);
    await owner.submit({ emails: `new-${owner.account.email}` }, t("invite.send-invitations"));
    await look(owner, "team-invite");
    const { link } = await owner.mail(t.subject("mail.invitation.subject-team"), `new-${owner.account.email}`);
    await look(member, "invitation", link);

    for (const [name, path] of Object.entries({
      home: "/dashboard",
      security: "/settings/security",
      "step-up": "/step-up",
      team: team.path,
      "team-member": `${team.path}/members/${late.account.id}`,
      "team-overrides": `${team.path}/overrides`,
      "team-key": `${team.path}/service-accounts/${service}`,
      "team-audit": `${team.path}/audit`,
    }))
      await look(owner, name, path);
    await owner.page.context().addCookies((await (await product.helpers()).storageState(late.account)).cookies);
    await look(owner, "reminder", "/reminder");
    await look(owner, "setup-due", "/settings/2fa/setup");
  });
}
