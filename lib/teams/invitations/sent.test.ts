import { inviteAsOperator } from "@/lib/operator/invitations";
import { setVerified } from "@/lib/operator/teams";
import { DAY } from "@/lib/platform/clock";
import { teamsNamed } from "@/lib/teams/find";
import { leaveTeam, setRole } from "@/lib/teams/members";
import { mailUnenrolledMembers, remindPicked } from "@/lib/teams/rollout/remind-now";
import { byCommand } from "@/test/actors";
import { newEmail } from "@/test/addresses";
import { newPerson } from "@/test/people";
import { newTeam } from "@/test/teams";
import { codeOf, ok, setUpWorld } from "@/test/world";
import { expect, test } from "vitest";
import { openInvitations, sentInvitations, sweepInvitations } from "./open";
import { resendInvitation } from "./send";

const world = setUpWorld();

test("lists an invitation that has expired, bounced or lost its sender as such, until it is sent again", async () => {
  const team = await newTeam(world);
  const admin = await team.add(await newPerson(world), "admin");
  const [expired, bounced, orphaned, open] = Array.from({ length: 4 }, () => ({ email: newEmail() }));
  await team.invitation(expired);
  world.wait(8 * DAY);
  for (const guest of [bounced, open]) await team.invitation(guest);
  await team.invitation(orphaned, "member", admin);
  await world.ctx.db.queuedMail.updateMany({ where: { recipient: bounced.email }, data: { rejected: true } });
  ok(await setRole(world.ctx, await team.member(), admin.id, "member"));
  await sweepInvitations(world.ctx);

  const listed = async () => (await sentInvitations(world.ctx, { teamId: team.id })).items;
  const states = async () => Object.fromEntries((await listed()).map(({ email, state }) => [email, state]));
  expect(await states()).toEqual({
    [expired.email]: "expired",
    [bounced.email]: "bounced",
    [orphaned.email]: "void",
    [open.email]: "open",
  });
  world.wait(1000);
  for (const { id } of await listed()) ok(await resendInvitation(world.ctx, await team.member(), id));
  expect(Object.values(await states())).toEqual(["open", "open", "open", "open"]);
});

test.each([
  [5, 9],
  [20, 0],
])("promises someone who left %i days into their grace %i more", async (gone, left) => {
  const team = await newTeam(world);
  await team.require(14);
  const person = await team.add(await newPerson(world));
  ok(await leaveTeam(world.ctx, await team.member(person)));
  world.wait(gone * DAY);
  const graceOf = async (invitee) => (await team.invitation(invitee)).team.mandates[0].graceDays;
  expect([await graceOf(person), await graceOf({ email: newEmail() })]).toEqual([left, 14]);
});

test("an operator names a team by its displayed name only once it is verified, and a role is never dropped", async () => {
  const [team, email] = [await newTeam(world, "Büro Süd"), newEmail()];
  const send = (choices) => inviteAsOperator(byCommand(world.ctx), email, choices);
  expect(codeOf(await send({ role: "admin" }))).toBe("role-without-team");
  expect(await send({ team: "Büro Süd" })).toMatchObject({ code: "team-unvouched", item: team.slug });
  ok(await setVerified(byCommand(world.ctx), team.id, true));
  const bait = await newTeam(world, "BÜRO SÜD");
  ok(await send({ team: "büro sud", role: "admin" }));
  expect((await openInvitations(world.ctx, { email })).items).toMatchObject([{ teamId: team.id, role: "admin" }]);
  const member = await team.add(await newPerson(world));
  const again = (role) => inviteAsOperator(byCommand(world.ctx), member.email, { team: team.slug, role });
  expect([await again("admin"), await again("member")]).toMatchObject([
    { raised: [member.email], members: [member.email] },
    { raised: [], members: [member.email] },
  ]);
  expect((await team.member(member)).role).toBe("admin");
  expect(ok(await teamsNamed(world.ctx, [`${team.slug} ${bait.slug}`])).teams).toHaveLength(2);
  const comma = await newTeam(world, "Research, Development");
  ok(await setVerified(byCommand(world.ctx), comma.id, true));
  expect(ok(await teamsNamed(world.ctx, ["Research", "Development"])).teams).toMatchObject([{ id: comma.id }]);
});

test("reminds a member once in an hour, whether they were picked or everyone was", async () => {
  const team = await newTeam(world);
  const [picked, other] = [await team.add(await newPerson(world)), await team.add(await newPerson(world))];
  ok(await remindPicked(world.ctx, await team.member(), [picked.id]));
  await mailUnenrolledMembers(world.ctx, team.id);
  expect(codeOf(await remindPicked(world.ctx, await team.member(), [other.id]))).toBe("just-reminded");
  for (const { email } of [picked, other]) expect(await world.takeMail(email)).toHaveLength(1);
});
