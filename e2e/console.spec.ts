import { newEmail } from "@/test/addresses";
import { logoPng } from "@/test/logo";
import { randomUUID } from "node:crypto";
import { expect, test, withoutJavaScript } from "./support/fixtures";
import { seedTeam } from "./support/teams";

test("goes from the first start's link through the checklist to a branded site", async ({ visit, ownProduct }) => {
  const product = await ownProduct({ APP_NAME: "Harbour" });
  const operator = await visit({ product });
  const { page, account } = operator;
  const [link] = /http\S+welcome\S+/.exec(product.run.stdout);
  await page.goto(link);
  await operator.look("welcome");
  await operator.submit({ name: "Site Operator", email: account.email, password: account.password }, "Create account");
  expect(await operator.landsOn("/admin")).toBe("/settings/2fa/setup");
  await operator.connectApp();
  await operator.saveCodes();
  await operator.signIn();
  await operator.sees("1 of 5 done");
  await operator.look("admin-first-steps");

  await operator.follow("Set the branding");
  await operator.upload("Logo", "logo.png", Buffer.from("<svg onload='alert(1)'/>"));
  await operator.submit({ accent: "#ffd400", support: "help@example.test" }, "Save branding");
  await expect(operator.alert).toContainText("not a PNG, JPEG or WebP");
  await operator.upload("Logo", "logo.txt", logoPng());
  await operator.press("Save branding");
  await expect(page.getByRole("button", { name: "Save branding" })).toHaveCSS("background-color", "rgb(255, 212, 0)");
  await operator.look("admin-branding");
  const served = await page.request.get(await page.getByRole("img", { name: "Harbour" }).getAttribute("src"));
  expect(served.headers()).toMatchObject({
    "content-type": "image/png",
    "x-content-type-options": "nosniff",
    "content-security-policy": expect.stringContaining("sandbox"),
  });

  const hire = await visit({ product });
  await operator.follow("Overview");
  await operator.follow("Invite people");
  await operator.submit({ emails: hire.account.email }, "Send invitations");
  await operator.look("admin-invite");
  const mail = await hire.mail(/invited to Harbour/);
  expect(mail.text).toContain("Support: help@example.test");
  expect(mail.html).toContain(logoPng().toString("base64"));
  expect(mail.html).toContain("background:#ffd400");
  for (const address of [mail.link, "/nowhere", link, "/login"]) {
    await hire.page.goto(address);
    await expect(hire.page.getByRole("img", { name: "Harbour" })).toHaveJSProperty("naturalWidth", 240);
    await expect(hire.page.getByRole("contentinfo")).toHaveText("Support: help@example.test");
    if (address === link) await hire.isOn("This link no longer works");
  }
  await hire.look("login-branded");

  await operator.follow("Overview");
  await operator.sees("3 of 5 done");
  await operator.press("Hide this list");
  await product.sql(
    `INSERT INTO "SignInDay" SELECT (now() AT TIME ZONE 'UTC')::date - n, 20 + n * 7 % 31, n % 5 FROM generate_series(1, 29) n`,
  );
  await page.reload();
  await operator.sees(/100%.*Refused passwords and codes 60/s);
  await expect(page.getByText("First steps")).toHaveCount(0);
  await operator.look("admin-overview");
});

withoutJavaScript(() => {
  test("changes, removes and deletes someone from the console", async ({ visit, product, absent }) => {
    const [operator, user] = [await (await visit()).signedIn({ operator: true }), await absent()];
    const team = await seedTeam(product, { owner: user });
    const [username, address] = [randomUUID(), newEmail()];
    await operator.page.goto(`/admin?q=${user.account.email}`);
    await operator.follow(new RegExp(user.account.email));
    await operator.sees(/Authenticator app.*Example Team/s);
    await operator.submit({ name: "Given Name", username }, "Save profile");
    await operator.isOn("Given Name");
    await operator.submit({ address }, "Change address");
    await user.mail(/Confirm your new address/, address);
    await operator.press("Send a password reset");
    await user.mail(/Reset your/);
    await operator.confirm("Delete", "Delete the account for good");
    await expect(operator.alert).toContainText("without an owner");

    await operator.follow("Example Team");
    await operator.submit({ email: operator.account.email }, "Make owner");
    await operator.confirm("Remove", "Remove from the team", operator.page.getByRole("row", { name: /Given Name/ }));
    await user.mail(/removed from a team/);
    await operator.confirm("Delete team", "Delete this team for good");
    expect(await operator.landsOn(team.path)).toBe(404);
    await operator.page.goto(`/admin/users/${user.account.id}`);
    await operator.confirm("Delete", "Delete the account for good");
    await user.mail(/An operator deleted/);
  });
});
