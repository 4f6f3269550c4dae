import { inviteAsOperator } from "@/lib/operator/invitations";
import { deleteAnyTeam } from "@/lib/operator/teams";
import { setDisabled } from "@/lib/operator/users";
import { DAY } from "@/lib/platform/clock";
import { setSitePolicy } from "@/lib/policy/site";
import { invitationBehind } from "@/lib/teams/invitations/open";
import { invite, resendInvitation, withdrawInvitation } from "@/lib/teams/invitations/send";
import { byCommand, byOperator } from "@/test/actors";
import { PASSWORD, enrolledPerson, newPerson } from "@/test/people";
import { dump } from "@/test/sql";
import { newTeam } from "@/test/teams";
import { codeOf, newEmail, ok, setUpWorld, tally, times } from "@/test/world";
import { afterEach, expect, test } from "vitest";
import { joinByInvitation } from "./sign-up";

const world = setUpWorld();
const form = { name: "  Ann\n Lee ", password: PASSWORD };
const tokenOf = (email) => world.takeToken(email, "/invitation");
const join = (token, typed = form) => joinByInvitation(world.ctx, token, typed);
const accountOf = (email) => world.ctx.db.user.findUnique({ where: { email }, include: { memberships: true } });

afterEach(() => setSitePolicy(byCommand(world.ctx), { signUp: "open", domains: "" }));

async function invited(team, email = newEmail(), role = "member") {
  const outcome = ok(await invite(world.ctx, await team.member(), email, role));
  return { email, outcome, token: await tokenOf(email) };
}

test("makes the account and joins the team from one mail, whose link the inviter never sees", async () => {
  const team = await newTeam(world);
  const { email, token, outcome } = await invited(team, newEmail(), "admin");
  expect(JSON.stringify(outcome) + (await dump(world.url))).not.toContain(token);
  expect(codeOf(await join(token, { ...form, password: "short" }))).toBe("password-too-short");
  expect(tally(await times(4, () => join(token)))).toEqual({ accepted: 1, "invitation-gone": 3 });
  expect(await accountOf(email)).toMatchObject({ name: "Ann Lee", memberships: [{ teamId: team.id, role: "admin" }] });
  expect(await world.takeMail(email)).toEqual([]);
});

test("never opens or changes an account that exists", async () => {
  const [team, person] = [await newTeam(world), await enrolledPerson(world)];
  const { token } = await invited(team, person.email);
  const before = await accountOf(person.email);
  expect(codeOf(await join(token, { name: "Thief", password: "another long phrase" }))).toBe("account-exists");
  expect(await accountOf(person.email)).toEqual(before);
});

test.each([
  ["is withdrawn", async (team, id) => withdrawInvitation(world.ctx, await team.member(), id)],
  ["is a week old", () => world.wait(7 * DAY)],
  ["came from someone who is now disabled", (team) => setDisabled(byCommand(world.ctx), team.owner.id, true)],
  ["is to a team that is gone", (team) => deleteAnyTeam(byCommand(world.ctx), team.id)],
])("makes no account once the invitation %s", async (_, end) => {
  const team = await newTeam(world);
  const { email, token } = await invited(team);
  await end(team, (await invitationBehind(world.ctx, token)).id);
  expect([codeOf(await join(token)), await accountOf(email)]).toEqual(["invitation-gone", null]);
});

test("resends it for another week, keeps the first link good, and says when it mails no more", async () => {
  const team = await newTeam(world);
  const { email, token } = await invited(team);
  const { id } = await invitationBehind(world.ctx, token);
  const resend = async () => ok(await resendInvitation(world.ctx, await team.member(), id));
  world.wait(6 * DAY);
  await resend();
  const later = await tokenOf(email);
  expect((await invitationBehind(world.ctx, token)).id).toBe(id);
  for (let count = 0; count < 4; count++) expect((await resend()).unmailed).toEqual([]);
  expect((await resend()).unmailed).toEqual([email]);
  world.wait(6 * DAY);
  ok(await join(later));
});

test("lets in from outside the listed domains only those whom an operator invites", async () => {
  const team = await newTeam(world);
  ok(await setSitePolicy(byCommand(world.ctx), { signUp: "domains", domains: "corp.test" }));
  expect(codeOf(await join((await invited(team)).token))).toBe("domain-not-listed");
  ok(await inviteAsOperator(byCommand(world.ctx), "guest@elsewhere.test", { team: team.slug }));
  ok(await join((await invited(team, "guest@elsewhere.test")).token));
  expect(await accountOf("guest@elsewhere.test")).toMatchObject({
    username: "guest",
    memberships: [{ teamId: team.id }],
  });
});

test("ends an operator's invitation with their role", async () => {
  const [operator, email] = [await newPerson(world), newEmail()];
  await operator.set({ operator: true });
  expect(
    await inviteAsOperator(byOperator(world.ctx, await operator.signIn()), `${email} ${operator.email}`),
  ).toMatchObject({
    invited: [email],
    members: [operator.email],
  });
  const token = await tokenOf(email);
  expect(await invitationBehind(world.ctx, token)).toMatchObject({ team: null });
  await operator.set({ operator: false });
  expect(codeOf(await join(token))).toBe("invitation-gone");
});

test("spends an invitation to the site when its reader signs up another way", async () => {
  const email = newEmail();
  ok(await inviteAsOperator(byCommand(world.ctx), email));
  const token = await tokenOf(email);
  await (await newPerson(world, email)).moveTo(newEmail());
  expect(codeOf(await join(token))).toBe("invitation-gone");
});

test("gives a plain username only where the operator vouches for the address", async () => {
  const usernameOf = async (email) => (await accountOf(email)).username;
  await newPerson(world, "admin@anywhere.test");
  await join((await invited(await newTeam(world), "root@anywhere.test")).token);
  expect(await usernameOf("admin@anywhere.test")).toMatch(/^admin-[0-9a-z]{4}$/);
  expect(await usernameOf("root@anywhere.test")).toMatch(/^root-[0-9a-z]{4}$/);

  ok(await setSitePolicy(byCommand(world.ctx), { domains: "corp.test, two.test" }));
  for (const email of ["admin@corp.test", "admin@two.test", "o'neil+x@corp.test", "admin@sub.corp.test"])
    await newPerson(world, email);
  expect(await usernameOf("admin@corp.test")).toBe("admin");
  expect(await usernameOf("o'neil+x@corp.test")).toBe("o-neil-x");
  for (const email of ["admin@two.test", "admin@sub.corp.test"])
    expect(await usernameOf(email)).toMatch(/^admin-[0-9a-z]{4}$/);
});
