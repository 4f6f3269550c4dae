import { readFileSync } from "node:fs";
import { actionNamed, callAction } from "./support/actions";
import { expect, test, withoutJavaScript } from "./support/fixtures";
import { answerNoUntil, enrolAnew, openRecoveryPage, passHours } from "./support/recovery";
import { passDays, seedTeam } from "./support/teams";

withoutJavaScript(() => {
  test("takes an admin and two members through toggle, reminders, deadline, enrolment and override", async ({
    visit,
    product,
  }) => {
    const admin = await (await visit()).signedIn();
    const [prompt, late] = [
      await (await visit()).signedIn({ enrolled: false }),
      await (await visit()).signedIn({ enrolled: false }),
    ];
    await admin.follow("Teams");
    await admin.follow("Create a team");
    await admin.look("team-new");
    await admin.submit({ name: "Harbour Works" }, "Create team");
    await admin.isOn("Rollout");
    const slug = admin.page.url().split("/").at(-1);

    await admin.follow("Invite");
    await admin.submit({ emails: `${prompt.account.email}, typo.example.test` }, "Send invitations");
    await expect(admin.alert).toContainText("“typo.example.test” isn't an e-mail address");
    await admin.submit({ emails: `"Prompt, A" <${prompt.account.email}>;\n${late.account.email}` }, "Send invitations");
    await admin.sees("Sent 2 invitations");
    await admin.look("team-invite");
    await prompt.page.goto("/teams");
    await prompt.look("teams");
    for (const member of [prompt, late]) await member.page.goto("/teams").then(() => member.press("Accept"));
    await late.isOn("Harbour Works");

    await admin.follow("Policy");
    await admin.look("team-policy");
    await admin.page.getByLabel("Require 2FA").check();
    await admin.submit({ graceDays: "14" }, "Save policy");
    await admin.sees(/affects 2 members.*The grace period will be 14 days/);
    await admin.sees(late.account.email);
    await admin.look("team-policy-preview");
    await admin.press("Confirm and save");
    await expect(admin.page.getByLabel("Require 2FA")).toBeChecked();

    const banner = "Your team “Harbour Works” requires two-factor sign-in from";
    await late.mail(/within 14 days/);
    await late.page.goto("/dashboard");
    await late.sees(banner);
    await late.press("Remind me later");
    await expect(late.page.locator("main")).not.toContainText(banner);
    await late.sees("14 days left to set up");
    await passDays(product, slug, 7);
    await late.mail(/within 7 days/);
    await late.page.goto("/dashboard");
    await late.sees(banner);
    await expect(late.page.getByRole("button", { name: "Remind me later" })).toHaveCount(0);

    await passDays(product, slug, 4);
    await prompt.press("Sign out");
    await prompt.signIn();
    await prompt.isOn("72 hours left to set up two-factor sign-in");
    await prompt.look("reminder");
    await prompt.follow("Set it up now");
    await prompt.connectApp();
    await prompt.saveCodes();

    await passDays(product, slug, 3);
    await product.sql(
      `INSERT INTO "RolloutDay" SELECT id, current_date - days, 3, 1 FROM "Team", generate_series(3, 14) days WHERE slug = $1`,
      [slug],
    );
    await admin.follow("Rollout");
    await admin.sees(/66%\s*2 of 3 members/);
    await expect(admin.page.getByRole("row").filter({ hasText: late.account.email })).toContainText("Overdue");
    await admin.press("Remind 1 member now");
    await admin.look("team-rollout");
    const [download] = await Promise.all([admin.page.waitForEvent("download"), admin.follow("Export as CSV")]);
    expect(readFileSync(await download.path(), "utf8")).toContain(`"${late.account.email}","member","overdue"`);

    const leave = actionNamed("leave");
    expect((await callAction(late.page.request, leave, { team: slug })).redirect).toBe("/settings/2fa/setup");
    await late.growStale();
    await late.page.goto("/teams");
    await late.stepUp();
    await late.sees("Set it up to go on using your account");
    await late.connectApp();
    await late.saveCodes();
    await late.signIn();
    await late.follow("Security");
    await late.sees("so it can’t be turned off");

    await openRecoveryPage(prompt);
    await answerNoUntil(prompt, "Can your team vouch for you?");
    await prompt.look("recovery-ask-team");
    await prompt.press("Ask the admins");
    await prompt.look("recovery-team");
    await admin.growStale();
    await admin.openMail(/is locked out/);
    await admin.look("team-overrides");
    await admin.submit({ reason: "On a video call." }, "Approve and show the code");
    await admin.stepUp();
    await admin.press("Approve and show the code");
    const code = await admin.page.locator("code").textContent();
    await admin.look("team-override-code");
    await prompt.submit({ code }, "Continue");
    await expect(prompt.alert).toContainText("the wait is not over");
    await passHours(prompt, 24);
    await prompt.submit({ code }, "Continue");
    await enrolAnew(prompt);

    await admin.follow("Audit log");
    await admin.sees(/override code used.*On a video call.*Team policy changed/s);
    await admin.look("team-audit");
  });
});

test("the operator verifies a team, and picks the site's policy", async ({ visit, product }) => {
  const operator = await (await visit()).signedIn({ operator: true });
  const user = await (await visit()).signedIn({ enrolled: false });
  const team = await seedTeam(product, { owner: operator, member: user }, { name: "To be verified" });
  await operator.page.goto("/admin/teams?q=to+be+verified");
  await operator.look("admin-teams");
  await operator.follow(/^To be verified/);
  await operator.confirm("Verify", "Verify this team");
  await operator.look("admin-team");
  await operator.page.goto(`${team.path}/overrides`);
  await operator.sees("your code works at once");
  await operator.page.goto(`${team.path}/members/${user.account.id}`);
  await operator.look("team-member");
  await operator.confirm("Remove from team", "Remove this member");
  expect(await user.landsOn(team.path)).toBe(404);

  const prompt = user.page.getByText("A second factor keeps your account safe");
  await user.arrive();
  await expect(prompt).toBeVisible();
  await operator.page.goto("/admin/policy");
  const choose = async (policy) => {
    await operator.page.getByLabel("Policy", { exact: true }).selectOption(policy);
    await operator.submit({ graceDays: "0" }, "Save policy");
    await user.page.goto("/dashboard");
  };
  await choose("optional");
  await expect(prompt).toHaveCount(0);

  await choose("required");
  await user.sees("Sallyport requires two-factor sign-in. Set it up to go on");
  // Which is the default, and so leaves the shared product as it was.
  await choose("encouraged");
  await user.press("Remind me later");
  await expect(prompt).toHaveCount(0);
});
