import { setDisabled } from "@/lib/operator/users";
import { sendDueReminders } from "@/lib/policy/mandates/reminders";
import { deleteAccount } from "@/lib/self-service/delete-account";
import { requestPasswordReset } from "@/lib/self-service/password";
import { requestSignUp } from "@/lib/sign-in/sign-up/sign-up";
import { leaveTeam, teamsOwnedAlone } from "@/lib/teams/members";
import { recordRollouts } from "@/lib/teams/rollout/history";
import { affectedBy, findMembers, rolloutOf } from "@/lib/teams/rollout/members";
import { mailUnenrolledMembers, remindPicked } from "@/lib/teams/rollout/remind-now";
import { byCommand } from "@/test/actors";
import { newPerson } from "@/test/people";
import { newTeam } from "@/test/teams";
import { codeOf, ok, setUpWorld, tally, times } from "@/test/world";
import { expect, test } from "vitest";

const world = setUpWorld();
const disable = async (person) => {
  ok(await setDisabled(byCommand(world.ctx), person.id, true));
  await world.takeMail(person.email);
};

test("a disabled member shows in the rollout, and is neither counted nor reminded", async () => {
  const team = await newTeam(world);
  const gone = await team.add(await newPerson(world));
  await disable(gone);
  await team.require(0);
  expect(await rolloutOf(world.ctx, team.id)).toEqual({
    members: 1,
    enrolled: 1,
    byStatus: { enrolled: 1, disabled: 1 },
  });
  expect((await findMembers(world.ctx, team.id, { userIds: [gone.id] })).items).toMatchObject([
    { status: "disabled", deadline: null },
  ]);
  expect((await affectedBy(world.ctx, team.id, "2fa", 0)).count).toBe(0);
  await recordRollouts(world.ctx);
  expect(await world.ctx.db.rolloutDay.findMany({ where: { teamId: team.id } })).toMatchObject([{ members: 1 }]);

  await sendDueReminders(world.ctx);
  await mailUnenrolledMembers(world.ctx, team.id);
  expect(codeOf(await remindPicked(world.ctx, await team.member(), [gone.id]))).toBe("nobody-to-remind");
  await (await newTeam(world)).invitation(gone);
  expect(await world.takeSubjects(gone.email)).toEqual([]);
});

test("a disabled account is told so, and gets no link to reset or sign in with", async () => {
  const person = await newPerson(world);
  await disable(person);
  ok(await requestPasswordReset(world.ctx, person.email));
  ok(await requestSignUp(world.ctx, person.email));
  expect((await world.takeMail(person.email)).map(({ subject, action }) => [subject, action])).toEqual(
    Array(2).fill(["Your Sallyport account is disabled", undefined]),
  );
});

test("a disabled owner does not stand in for one who leaves", async () => {
  const team = await newTeam(world);
  await disable(await team.add(await newPerson(world), "owner"));
  expect(codeOf(await leaveTeam(world.ctx, await team.member()))).toBe("last-owner");
  expect(await teamsOwnedAlone(world.ctx, team.owner.id)).toMatchObject([{ id: team.id }]);
});

test("the last operator who can sign in can't delete their account, even when two go at once", async () => {
  const people = [await newPerson(world), await newPerson(world), await newPerson(world)];
  for (const person of people) await person.set({ operator: true });
  await disable(people.pop());
  const sessions = [await people[0].signIn(), await people[1].signIn()];
  expect(tally(await times(2, (n) => deleteAccount(world.ctx, sessions[n])))).toEqual({
    accepted: 1,
    "last-operator": 1,
  });
});
