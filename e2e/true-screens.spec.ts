import { deleteAnyTeam } from "@/lib/operator/teams";
import { transaction } from "@/lib/platform/context";
import { addMember } from "@/lib/teams/members";
import { findMember } from "@/lib/teams/roles";
import { renameTeam } from "@/lib/teams/teams";
import { byCommand } from "@/test/actors";
import { randomUUID } from "node:crypto";
import { expect, test } from "./support/fixtures";
import { registerApp } from "./support/relying-party";
import { seedKey, seedTeam } from "./support/teams";

test("names the account that a mailed link was about, where another is signed in", async ({ visit, absent }) => {
  const [other, user] = [await (await visit()).signedIn({ enrolled: false }), await absent()];
  await other.page.goto("/forgot-password");
  await other.submit({ email: user.account.email }, "Send the link");
  await other.openMail(/Reset your/, user.account.email);
  await other.submit({ password: "a different phrase" }, /^Reset password/);
  await other.sees(`Signed in as ${other.account.email}`);
  await other.sees(`The password of ${user.account.email} is changed`);
});

test("names its own address to a browser that came by another, and to no proxy", async ({ visit, product }) => {
  for (const javaScriptEnabled of [true, false]) {
    const user = await visit({ javaScriptEnabled });
    const link = user.page.getByRole("link", { name: product.url });
    await user.page.goto(`${product.url.replace("localhost", "127.0.0.1")}/signup`);
    await expect(link).toBeVisible();
    if (javaScriptEnabled) await user.look("other-address");
    await link.click();
    await expect(user.page).toHaveURL("/signup");
    await expect(link).toHaveCount(0);
  }
  const proxied = await fetch(`${product.url.replace("localhost", "127.0.0.1")}/login`, {
    headers: { "X-Forwarded-For": "192.0.2.1" },
  });
  expect([proxied.status, (await proxied.text()).includes("<noscript><div")]).toEqual([200, false]);
});

test("leads a password manager to the page for changing the password", async ({ unseen }) => {
  expect(await (await unseen()).landsOn("/.well-known/change-password")).toBe("/settings/password");
});

test("shows counts that add up, a disabled member as disabled, and warns before the only owner is disabled", async ({
  absent,
  visit,
  product,
}) => {
  const owner = await (await visit()).signedIn({ operator: true });

  const [locked, late, gone] = [
    await absent(),
    await absent({ enrolled: false }),
    await absent({ disabledAt: new Date() }),
  ];
  const team = await seedTeam(product, { owner, member: [locked, late, gone] });
  await product.sql(`INSERT INTO "Mandate" VALUES ($1 || ':2fa', $1, '2fa', now(), 14)`, [team.id]);
  await product.sql(`INSERT INTO "CodeBudget" VALUES ($1, '{}', '{}', 1, '2100-01-01')`, [locked.account.id]);
  await owner.page.goto(`${team.path}?status=enrolled`);
  await owner.sees("2 of 3 members, not counting 1 disabled");
  await expect(owner.page.getByRole("navigation", { name: "Filter" }).getByRole("link")).toHaveText([
    "All 4",
    "Enrolled 2",
    "Without 2FA 1",
    "Overdue 0",
    "In grace 1",
    "Locked 1",
    "Disabled 1",
  ]);
  await expect(owner.page.locator("tbody tr")).toHaveCount(2);

  await seedTeam(product, { owner: late });
  await owner.page.goto(`/admin/users/${late.account.id}`);
  await owner.page.getByText("Disable", { exact: true }).click();
  await expect(owner.page.getByText("the only owner of “Example Team”")).toBeVisible();
});

test("offers an imported user no backup code, and tells them nothing about old ones", async ({ visit, product }) => {
  const user = await (await visit()).exists();
  await product.sql(`UPDATE "BackupCodeSet" SET state = 'retired', salt = '' WHERE "userId" = $1`, [user.account.id]);
  await user.postPassword();
  for (const page of ["/login/2fa", "/recovery"])
    expect(await (await user.page.request.get(page)).text(), page).not.toMatch(/<main.*backup code.*<\/main>/is);
  await user.signIn();
  await user.saveCodes();
  await user.sees("Your backup codes are in force");
  await expect(user.page.locator("main")).not.toContainText("old ones");
});

test("takes an international domain as it is typed, and shows it so on every page", async ({
  visit,
  product,
  unseen,
}) => {
  const user = await visit();
  const name = user.account.email.split("@")[0];
  user.account.email = `${name}@xn--strae-oqa.example`;
  await user.exists({ enrolled: false });
  await user.page.goto("/login");
  await user.submit({ email: `${name}@straße.example`, password: user.account.password }, "Sign in");
  await user.sees(`Signed in as ${name}@straße.example`);

  const operator = await (await unseen()).signedIn({ operator: true });
  const { path, slug } = await seedTeam(product, { owner: [user, operator] });
  const { id } = user.account;
  for (const [visitor, pages] of [
    [user, ["/settings/security", "/settings/email", "/settings/delete"]],
    [
      operator,
      [
        path,
        `${path}/members/${id}`,
        `/admin?q=${name}`,
        `/admin/users/${id}`,
        `/admin/teams?after=${slug.slice(0, -1)}`,
      ],
    ],
  ]) {
    for (const page of pages) expect(await visitor.reads(page), page).toMatch(/^(?!.*xn--).*@straße/s);
  }
});

test("says what stops with an admin and with an app's last team, reads a rename forwards, and shows roles on a phone", async ({
  visit,
  absent,
  product,
}) => {
  const [operator, owner] = [
    await (await visit({ javaScriptEnabled: false })).signedIn({ operator: true }),
    await absent(),
  ];
  const { page } = operator;
  const team = await seedTeam(product, { owner }, { verified: true });
  const ctx = await product.core();
  const [key, name] = [await seedKey(product, team), randomUUID()];
  await transaction(ctx, (tx) => addMember(tx, team, operator.account, "owner"));
  const { id } = await registerApp(product, { name, redirectUris: ["https://a.test/cb"], teamSlugs: [team.slug] });
  await renameTeam(ctx, await findMember(ctx, { teamId: team.id, userId: owner.account.id }), "New Name");

  for (const [path, words] of [
    [`/admin/users/${owner.account.id}`, new RegExp(`their API keys .*${key.slice(0, 9)}.* stop working`)],
    [
      `/admin/users/${(await absent({ username: `${name.slice(0, 8)}_` })).account.id}`,
      "Gitea refuses a username like this one",
    ],
    [`/admin/teams/${team.id}`, `Nobody can then enter ${name}`],
    [`${team.path}/settings`, `Nobody can then enter ${name}`],
    [`${team.path}/audit`, /Example Team.{1,20}New Name/],
  ]) {
    await page.goto(path);
    await operator.sees(words);
  }
  await page.setViewportSize({ width: 320, height: 600 });
  await page.goto(team.path);
  await expect(page.locator("tbody").getByText("Owner").filter({ visible: true })).toHaveCount(2);

  await page.goto(`/admin/apps/${id}`);
  await expect(page.locator(`datalist option[value="${team.slug}"]`)).toHaveAttribute("label", /^New Name · /);
  await deleteAnyTeam(byCommand(ctx), team.id);
  await page.reload();
  await operator.sees("Its last team was deleted, so nobody can enter now");
});
