import { DAY } from "@/lib/platform/clock";
import { csvLines } from "@/lib/platform/text/csv";
import { enrolledPerson, newPerson } from "@/test/people";
import { newTeam } from "@/test/teams";
import { codeOf, ok, setUpWorld } from "@/test/world";
import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { recordRollouts, rolloutHistory } from "./history";
import { findMembers, rolloutOf, sortedMembers } from "./members";
import { mailUnenrolledMembers, remindAll, remindPicked } from "./remind-now";

const world = setUpWorld();

test("sorts members by status, charts the share day by day, and reminds only those who are behind", async () => {
  const team = await newTeam(world);
  const [overdue, locked] = [await team.add(await newPerson(world)), await team.add(await enrolledPerson(world))];
  await team.require(1);
  await recordRollouts(world.ctx);
  world.wait(DAY);
  const inGrace = await team.add(await newPerson(world));
  await locked.lockCodes();

  const rollout = await rolloutOf(world.ctx, team.id);
  expect(rollout).toEqual({ members: 4, enrolled: 2, byStatus: { enrolled: 1, overdue: 1, locked: 1, "in-grace": 1 } });
  expect((await findMembers(world.ctx, team.id, { status: "overdue" })).items).toMatchObject([{ id: overdue.id }]);
  expect(await rolloutHistory(world.ctx, team.id, rollout)).toMatchObject([
    { day: new Date("2030-01-01"), members: 3, enrolled: 2 },
    { day: new Date("2030-01-02"), members: 4, enrolled: 2 },
  ]);

  await world.takeMail(locked.email);
  ok(await remindAll(world.ctx, await team.member()));
  expect(codeOf(await remindAll(world.ctx, await team.member()))).toBe("just-reminded");
  await mailUnenrolledMembers(world.ctx, team.id);
  const counts = await Promise.all(
    [overdue, inGrace, locked, team.owner].map(async ({ email }) => (await world.takeMail(email)).length),
  );
  expect(counts).toEqual([1, 1, 0, 0]);
});

test("puts the overdue first, sorts by any column either way, and finds by name", async () => {
  const team = await newTeam(world);
  const overdue = await team.add(await newPerson(world));
  await team.require(1);
  world.wait(DAY);
  const inGrace = await team.add(await newPerson(world));
  await Promise.all([
    team.owner.set({ name: "anna" }),
    inGrace.set({ name: "Bea 100%" }),
    overdue.set({ name: "Zoe" }),
  ]);
  const names = async (sort, filter = {}) =>
    (await sortedMembers(world.ctx, team.id, filter, sort)).items.map(({ name }) => name);
  expect(await names("")).toEqual(["Zoe", "Bea 100%", "anna"]);
  expect(await names("name")).toEqual(["anna", "Bea 100%", "Zoe"]);
  expect(await names("-deadline")).toEqual(["Bea 100%", "Zoe", "anna"]);
  expect(await names("name; DROP TABLE")).toEqual(await names("status"));
  expect(await names("name", { term: "%" })).toEqual(["Bea 100%"]);
  expect(await names("name", { term: "ZO" })).toEqual(["Zoe"]);
});

test("reminds only the picked members who are behind and its own, each once an hour", async () => {
  const [team, stranger] = [await newTeam(world), await newPerson(world)];
  const [picked, unpicked] = [await team.add(await newPerson(world)), await team.add(await newPerson(world))];
  const remind = async (...people) =>
    remindPicked(
      world.ctx,
      await team.member(),
      people.map(({ id }) => id),
    );
  expect(codeOf(await remind())).toBe("nobody-to-remind");
  expect(await remind(picked, team.owner, stranger)).toMatchObject({ reminded: 1, skipped: 2 });
  expect(codeOf(await remind(picked))).toBe("just-reminded");
  const mails = await Promise.all([picked, unpicked, stranger].map(({ email }) => world.takeMail(email)));
  expect(mails.map(({ length }) => length)).toEqual([1, 0, 0]);
});

test.each(["=1+1", "+1@example.test", "-2", "@SUM(A1)", "\t=1", " =1", "\n=1", "＝1"])(
  "exports %j as text, not as a formula",
  (cell) => {
    expect(parse(csvLines([[cell, 'a";=1']]))).toEqual([[`'${cell}`, 'a";=1']]);
  },
);

test("quotes every cell, so that no separator can split one", () => {
  expect(csvLines([["a;=1", "b"]])).toBe('"a;=1","b"\r\n');
});
