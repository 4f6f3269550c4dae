import { expect, test } from "./support/fixtures";
import { answerNoUntil, startUnseen } from "./support/recovery";
import { seedTeam } from "./support/teams";

test("shows the owner a thief's undo and recovery, and lets the operator give the account back", async ({ visit }) => {
  const [operator, owner] = [await (await visit()).signedIn({ operator: true }), await (await visit()).signedIn()];
  const [old, home] = [owner.account.email, `home-${owner.account.email}`];
  await owner.page.goto("/settings/email");
  await owner.submit({ email: home }, "Send the link");
  await owner.openMail(/Confirm your new address/, home);
  await owner.press("Use this address");

  const thief = await visit({ as: { account: { email: old, password: "a thief's own phrase" } } });
  await thief.openMail(/was changed/);
  await thief.press("Restore this address");
  await thief.submit({ email: old }, "Send the link");
  await thief.openMail(/Reset your/);
  await thief.submit({ password: thief.account.password }, /^Reset password/);
  await startUnseen(thief);

  await owner.page.goto("/login");
  await owner.sees(/A recovery of .* is under way/);
  await owner.openMail(/moved back/, home);
  await owner.look("contest");
  await owner.press("Claim the account");
  await owner.sees("any recovery of it is stopped");
  await thief.page.goto("/recovery");
  await answerNoUntil(thief, "Ask for a reset");
  await thief.sees("Another address claims this account");
  await thief.look("recovery-contested");

  await operator.openMail(/is contested/);
  await operator.look("admin-contest");
  await operator.confirm(
    "This is the owner",
    `Give it to ${home}`,
    operator.page.getByRole("listitem").filter({ hasText: "has had" }),
  );
  await operator.sees(`${home} · created`);
  await owner.mail(/stays with this address/, home);
});

test("lets a member whom a team holds leave it, and the operator lift what it requires", async ({
  visit,
  product,
  absent,
  unseen,
}) => {
  const operator = await (await visit()).signedIn({ operator: true });
  const [owner, leaver, stayer] = [await absent(), await (await visit()).signedIn(), await (await unseen()).signedIn()];
  const team = await seedTeam(
    product,
    { owner, member: [leaver, stayer] },
    { name: `Held ${owner.account.id.slice(0, 6)}` },
  );
  await product.sql(`INSERT INTO "Mandate" VALUES ($1 || ':passkey', $1, 'passkey', '2020-01-01', 0)`, [team.id]);

  await leaver.page.goto("/dashboard");
  await leaver.isOn("Set up a passkey");
  await leaver.look("held");
  await leaver.confirm(`Leave “${team.name}”`, "Leave this team");
  await leaver.sees("You have left the team");

  expect(await stayer.landsOn("/dashboard")).toBe("/settings/2fa/setup");
  await operator.page.goto(`/admin/teams/${team.id}`);
  await operator.confirm("Lift requirements", "Lift them");
  expect(await stayer.landsOn("/dashboard")).toBe("/dashboard");
  await owner.mail(/lifted/);
});
