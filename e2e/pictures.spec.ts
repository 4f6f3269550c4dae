// `npm run screenshots` runs this to make the manual's pictures. Under `npm test` it only shows that it still can.
import { setTeamPolicy } from "@/lib/teams/policy";
import { findMember } from "@/lib/teams/roles";
import path from "node:path";
import { expect, test } from "./support/fixtures";
import { seedAccount } from "./support/seed";
import { seedTeam } from "./support/teams";

const PASSWORD = "walnut harbour lantern";

/** Each with the days since they joined, if they have not enrolled. */
const MEMBERS = { Accounts: 0, Design: 16, Engineering: 0, "Front desk": 9, Marketing: 0, "New hire": 1, Support: 0 };

test("takes the manual's pictures", async ({ visit, product }) => {
  const ctx = await product.core();
  const accountOf = (name) => ({ email: `${name.toLowerCase().replace(" ", "-")}@example.com`, password: PASSWORD });
  const browserOf = (account, width, height) =>
    visit({ product, as: { account }, viewport: { width, height }, deviceScaleFactor: 1.5 });
  async function take({ page }, name) {
    await page.waitForLoadState("networkidle");
    const file = process.env.PICTURES ? path.join(process.env.PICTURES, name) : test.info().outputPath(name);
    await page.screenshot({ path: file, caret: "initial" });
  }

  const owner = await (await browserOf(accountOf("Team lead"), 1180, 870)).signedIn({ name: "Team lead" });
  const members = Object.entries(MEMBERS).map(([name, days]) => ({ name, days, account: accountOf(name) }));
  for (const { name, days, account } of members) await seedAccount(ctx, account, { name, enrolled: days === 0 });
  const team = await seedTeam(product, { owner, member: members }, { name: "Head office" });
  await setTeamPolicy(ctx, await findMember(ctx, { userId: owner.account.id }), { required: true, graceDays: 14 });
  await product.sql(`UPDATE "Mandate" SET since = since - interval '20 days' WHERE "teamId" = $1`, [team.id]);
  for (const { days, account } of members) {
    const joinedAt = new Date(Date.now() - (days || 20) * 86_400_000);
    await ctx.db.membership.updateMany({ where: { userId: account.id }, data: { joinedAt, graceFrom: joinedAt } });
  }
  await product.sql(
    `INSERT INTO "RolloutDay" SELECT $1, (now() AT TIME ZONE 'UTC')::date - n, 8, 5 - n / 5 FROM generate_series(1, 20) n`,
    [team.id],
  );
  await owner.page.goto(team.path);
  await expect(owner.page.getByRole("row").nth(1)).toContainText(/Design.*Overdue/);
  await take(owner, "rollout.png");

  const again = await (await browserOf(owner.account, 480, 640)).reachChallenge();
  await again.isOn("Enter the code from your app");
  await take(again, "challenge.png");

  const newcomer = await (await browserOf(accountOf("You"), 900, 860)).signedIn({ enrolled: false });
  await newcomer.page.goto("/settings/2fa/setup");
  await newcomer.isOn("Set up two-factor sign-in");
  await take(newcomer, "setup.png");
});
