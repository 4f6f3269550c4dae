import { after, DAY } from "@/lib/platform/clock";
import { turnOffTwoFactor } from "@/lib/self-service/factors";
import { joinByInvitation } from "@/lib/sign-in/sign-up/sign-up";
import { invite } from "@/lib/teams/invitations/send";
import { leaveTeam } from "@/lib/teams/members";
import { setTeamPolicy } from "@/lib/teams/policy";
import { affectedBy, findMembers } from "@/lib/teams/rollout/members";
import { byCommand } from "@/test/actors";
import { newPerson, PASSWORD, standingOf } from "@/test/people";
import { newTeam } from "@/test/teams";
import { codeOf, newEmail, ok, setUpWorld, times } from "@/test/world";
import { expect, test } from "vitest";
import { setSitePolicy } from "../site";
import { sendDueReminders, urgencyOf } from "./reminders";

const world = setUpWorld();
const daysLeft = async (person) => Math.round(((await person.enterPassword()).deadline - world.ctx.clock()) / DAY);

async function remindersAfter(days, person) {
  world.wait(days * DAY);
  await times(3, () => sendDueReminders(world.ctx));
  return world.takeSubjects(person.email);
}

test("can be set only by an admin who has 2FA, with a whole number of days", async () => {
  const team = await newTeam(world);
  const admin = await team.add(await newPerson(world), "admin");
  expect(codeOf(await setTeamPolicy(world.ctx, await team.member(admin), { required: true }))).toBe("admin-needs-2fa");
  for (const graceDays of [-1, 1.5, 366, NaN])
    expect(codeOf(await setTeamPolicy(world.ctx, await team.member(), { graceDays }))).toBe("grace-unusable");
});

test("binds a session that is already open from the very deadline, until the member enrols", async () => {
  const team = await newTeam(world);
  const person = await team.add(await newPerson(world));
  const deadline = after(world.ctx.clock(), 2 * DAY);
  expect(await affectedBy(world.ctx, team.id, "2fa", 2)).toMatchObject({
    count: 1,
    first: [{ email: person.email, deadline }],
  });
  await team.require(2);

  world.wait(2 * DAY - 1);
  const session = await person.signIn();
  expect(session).toMatchObject({ standing: "full", deadline });
  world.wait(1);
  expect(await standingOf(world, session)).toBe("must-enrol");
  await person.connectApp(session);
  await person.saveCodes(session);
  expect((await person.signIn()).standing).toBe("full");
});

test("gives later joiners their own grace, which neither rejoining nor saving again renews", async () => {
  const team = await newTeam(world);
  await team.require(10);
  world.wait(30 * DAY);
  const person = await team.add(await newPerson(world));
  expect(await daysLeft(person)).toBe(10);
  world.wait(6 * DAY);
  ok(await leaveTeam(world.ctx, await team.member(person)));
  expect((await person.signIn()).deadline).toBeNull();
  await team.add(person);
  await team.require(10);
  expect(await daysLeft(person)).toBe(4);
});

test("lets the strictest team win, without showing its deadline to another", async () => {
  const [lenient, strict, person] = [await newTeam(world), await newTeam(world), await newPerson(world)];
  for (const team of [lenient, strict]) await team.add(person);
  await lenient.require(30);
  await strict.require(0);
  expect((await person.signIn()).standing).toBe("must-enrol");
  expect((await findMembers(world.ctx, lenient.id, { userIds: [person.id] })).items[0].status).toBe("in-grace");
  await strict.setPolicy({ required: false });
  expect(await daysLeft(person)).toBe(30);
});

test("keeps 2FA on, from the start of the grace period", async () => {
  const team = await newTeam(world);
  await team.require(30);
  expect(codeOf(await turnOffTwoFactor(world.ctx, await team.owner.signIn()))).toBe("under-mandate");
});

test("mails at the start and 7, 3 and 1 days before, each once, and never to the enrolled", async () => {
  const team = await newTeam(world);
  const person = await team.add(await newPerson(world));
  await team.require(14);
  const sent = [];
  for (let day = 0; day <= 16; day++)
    sent.push(...(await remindersAfter(day && 1, person)).map((subject) => `${day}: ${subject}`));
  expect(sent).toEqual(
    ["0: 14 days", "7: 7 days", "11: 3 days", "13: 1 day"].map((line) =>
      line.replace(": ", ": Set up two-factor sign-in within "),
    ),
  );
  expect(await world.takeMail(team.owner.email)).toEqual([]);
});

test("sends one mail, not a pile, when the grace is short", async () => {
  const team = await newTeam(world);
  const person = await team.add(await newPerson(world));
  await team.require(0);
  expect(await remindersAfter(0, person)).toEqual(["Set up two-factor sign-in now"]);
  expect(await remindersAfter(1, person)).toEqual([]);
});

test("does not mail the duty of an imported user, whatever other teams require", async () => {
  const [imported, team] = [await newPerson(world), await newTeam(world)];
  await world.ctx.db.user.update({ where: { id: imported.id }, data: { mustEnrolSince: world.ctx.clock() } });
  ok(await setTeamPolicy(world.ctx, await team.member(team.owner), { required: true }));
  expect(await remindersAfter(0, imported)).toEqual([]);
});

test("spares an invited newcomer the first mail, since their invitation leads on to enrolling, but no later one", async () => {
  const [team, email] = [await newTeam(world), newEmail()];
  const owner = await team.member(team.owner);
  ok(await setTeamPolicy(world.ctx, owner, { required: true, graceDays: 14 }));
  ok(await invite(world.ctx, owner, email, "member"));
  ok(await joinByInvitation(world.ctx, await world.takeToken(email, "/invitation"), { name: "", password: PASSWORD }));
  expect(await remindersAfter(0, { email })).toEqual([]);
  expect(await remindersAfter(7, { email })).toEqual([expect.stringContaining("within 7 days")]);
});

test("escalates on screen", () => {
  const urgencies = [8, 7, 4, 3].map((days) => urgencyOf(world.ctx, after(world.ctx.clock(), days * DAY)));
  expect(urgencies).toEqual(["dismissible", "standing", "standing", "at-sign-in"]);
});

test("works for the whole site, with grace from a later sign-up", async () => {
  const early = await newPerson(world);
  ok(await setSitePolicy(byCommand(world.ctx), { twoFactor: "required", graceDays: 5 }));
  expect(await remindersAfter(0, early)).toEqual(["Set up two-factor sign-in within 5 days"]);
  world.wait(5 * DAY);
  const late = await newPerson(world);
  expect([(await early.signIn()).standing, await daysLeft(late)]).toEqual(["must-enrol", 5]);
  ok(await setSitePolicy(byCommand(world.ctx), { twoFactor: "encouraged", graceDays: 5 }));
  expect((await early.signIn()).standing).toBe("full");
});
