import { invite } from "@/lib/teams/invitations/send";
import { setTeamPolicy } from "@/lib/teams/policy";
import { findMember } from "@/lib/teams/roles";
import { newEmail } from "@/test/addresses";
import { entryPoints, sourceFiles } from "@/test/entry-points";
import { devices } from "@playwright/test";
import { expect, test, withAndWithoutJavaScript, withoutJavaScript } from "./support/fixtures";
import { startApp } from "./support/relying-party";
import { seedAccount } from "./support/seed";
import { seedKey, seedTeam } from "./support/teams";

withAndWithoutJavaScript(() => {
  test("sorts, filters, picks and reminds a rollout, and renames the team", async ({ visit, product }) => {
    const admin = await (await visit()).signedIn({ name: "Team Lead" });
    const members = [];
    for (const [index, name] of ["Zed Late", "Ada Early", "李 雷", "Bo Keen", null].entries())
      members.push({ account: { email: newEmail(), password: admin.account.password }, name, enrolled: index > 2 });
    for (const { account, ...columns } of members) await seedAccount(await product.core(), account, columns);
    const team = await seedTeam(product, { owner: admin, member: members });
    const ctx = await product.core();
    await setTeamPolicy(ctx, await findMember(ctx, { teamId: team.id, role: "owner" }), {
      required: true,
      graceDays: 9,
    });
    await product.sql(`UPDATE "Mandate" SET since = since - interval '30 days' WHERE "teamId" = $1`, [team.id]);
    await product.sql(`UPDATE "Membership" SET "graceFrom" = '2020-01-01' WHERE "userId" = $1`, [
      members[0].account.id,
    ]);

    await admin.growStale();
    await admin.page.goto(team.path);
    const names = admin.page.locator("td bdi");
    await expect(names.first()).toHaveText("Zed Late");
    await admin.look("team-rollout-table");
    await admin.follow("In grace 2");
    await admin.follow("Name");
    await expect(names).toHaveText(["Ada Early", "李 雷"]);
    await admin.follow("Name");
    await expect(names).toHaveText(["李 雷", "Ada Early"]);
    await admin.page.getByLabel(admin.scripted ? "Pick all" : `Pick ${members[1].account.email}`).check();
    await admin.press("Remind selected members");
    await admin.sees(admin.scripted ? "Reminded 2 members" : "Reminded 1 member");

    await admin.follow("Settings");
    await admin.look("team-settings");
    await admin.submit({ name: "Renamed" }, "Rename team");
    await admin.stepUp();
    await admin.press("Rename team");
    await expect(admin.page.getByRole("navigation", { name: "Team" })).toContainText("Renamed");
  });
});

withoutJavaScript(() => {
  test("takes a new hire from one mail to signed in with 2FA in six screens", async ({ visit, product }) => {
    const [admin, hire] = [await (await visit()).signedIn({ name: "Team Lead" }), await visit()];
    const team = await seedTeam(product, { owner: admin }, { name: "Harbour <Works>" });
    const ctx = await product.core();
    await setTeamPolicy(ctx, await findMember(ctx, { teamId: team.id }), { required: true, graceDays: 2 });
    await admin.page.goto(`${team.path}/invite`);
    await admin.submit({ emails: hire.account.email }, "Send invitations");
    await hire.mail(/invited/);
    await admin.press("Resend");
    await admin.sees("Sent 1 invitation");

    await hire.openMail(/invited/);
    await hire.isOn("Join Harbour <Works>");
    await hire.sees(`Team Lead (${admin.account.email}) has invited you`);
    await hire.look("invitation");
    await hire.submit({ name: "New Hire", password: hire.account.password }, "Create account");
    await hire.isOn("Set up two-factor sign-in");
    await hire.connectApp();
    await hire.saveCodes();
    await expect(hire.page.getByLabel("E-mail address")).toHaveValue(hire.account.email);
    await hire.look("login-after-enrolment");
    await hire.submit({ password: hire.account.password }, "Sign in");
    await hire.submit({ code: hire.code(1) }, "Verify");
    await hire.isOn("Home");

    await admin.follow("Rollout");
    await expect(admin.page.getByRole("row", { name: /New Hire/ })).toContainText("Enrolled");
  });

  test("lets someone who has an account sign in from the mail and accept", async ({ visit, product }) => {
    const [owner, user] = [await (await visit()).signedIn(), await (await visit()).exists()];
    const team = await seedTeam(product, { owner });
    const ctx = await product.core();
    await invite(ctx, await findMember(ctx, { teamId: team.id }), user.account.email, "member");
    const { link } = await user.mail(/invited/);
    await owner.page.goto(link);
    await owner.sees(`It is for ${user.account.email}`);
    await owner.look("invitation-other-account");

    await user.page.goto(link);
    await user.sees(`To join Example Team, at the invitation of ${owner.account.email}`);
    expect(await user.landsOn("/dashboard")).toBe("/login");
    await user.submit({ password: user.account.password }, "Sign in");
    await user.submit({ code: user.code() }, "Verify");
    await user.look("invitation-accept");
    await user.press("Accept");
    await user.isOn("Example Team");
    await user.look("team-as-member");
  });
});

test("shows on Home the user's apps and what waits for them", async ({ visit, product, absent }) => {
  const [user, member] = [await (await visit()).signedIn(), await absent({ name: "Locked Out" })];
  const [own, other] = [await seedTeam(product, { owner: user, member }), await seedTeam(product, { owner: member })];
  const ctx = await product.core();
  await product.command([
    "apps",
    "add",
    "Handbook",
    "--redirect-uri",
    "https://wiki.example.test/cb",
    "--home",
    "https://wiki.example.test",
    "--team",
    own.slug,
  ]);
  await startApp(product, { name: "Payroll", homeUrl: "https://pay.example.test", teamSlugs: [other.slug] });
  await invite(ctx, await findMember(ctx, { teamId: other.id }), user.account.email, "member");
  await ctx.db.override.create({
    data: { teamId: own.id, userId: member.account.id, origin: "", requestedAt: new Date() },
  });
  await ctx.db.backupCode.updateMany({
    where: { set: { userId: user.account.id } },
    data: { usedAt: new Date() },
    limit: 8,
  });

  await user.arrive();
  const tiles = user.page.getByRole("region", { name: "Your apps" });
  await expect(tiles.getByRole("link", { name: /Handbook/ })).toHaveAttribute("href", "https://wiki.example.test");
  await expect(tiles).not.toContainText("Payroll");
  await expect(user.page.getByRole("region", { name: "Waiting for you" }).getByRole("listitem")).toHaveText([
    /Locked Out.*is locked out/,
    /only 2 backup codes left/,
    /Invitation to Example Team/,
  ]);
  await user.look("home");

  await user.follow("Security");
  await user.follow("Change name");
  await user.look("name");
  await user.submit({ name: "<i>Own</i> Name" }, "Save");
  await expect(user.page.getByRole("banner")).toContainText("<i>Own</i> Name");
});

test("asks for no step-up to look at any page of a team, the console or the security settings", async ({
  product,
  unseen,
}) => {
  const user = await (await unseen()).signedIn({ operator: true });
  const [team, app] = [await seedTeam(product, { owner: user }), await startApp(product)];
  await seedKey(product, team);
  const { db } = await product.core();
  const ids = {
    apps: app.id,
    teams: team.id,
    devices: (await db.authenticator.findFirst({ where: { userId: user.account.id } })).id,
    "service-accounts": (await db.serviceAccount.findFirst({ where: { teamId: team.id } })).id,
  };
  await user.growStale();
  const asking = [];
  for (const { name } of sourceFiles("app/(account)", "app/(console)").flatMap((file) => entryPoints(file))) {
    const path = name
      .replace("[slug]", team.slug)
      .replace(/([\w-]+)\/\[id\]/, (_, kind) => `${kind}/${ids[kind] ?? user.account.id}`)
      .split("page ")[1];
    if (path && (await user.landsOn(path)) === "/step-up") asking.push(path.replace("/settings/", ""));
  }
  // These show nothing, and are the first step of a change.
  expect(asking.sort()).toEqual([
    "2fa/backup-codes",
    "2fa/off",
    "2fa/passkey",
    "2fa/setup",
    "delete",
    "email",
    "link",
    "password",
  ]);
});

test("leads with the link to the app on a phone", async ({ visit }) => {
  const user = await (await visit(devices["Pixel 7"])).signedIn({ enrolled: false });
  await user.page.goto("/settings/2fa/setup");
  const [link, code] = [
    user.page.getByRole("link", { name: "Open in your app" }),
    user.page.getByRole("img", { name: "QR code" }),
  ];
  await expect(link).toBeInViewport();
  expect((await link.boundingBox()).y).toBeLessThan((await code.boundingBox()).y);
});
