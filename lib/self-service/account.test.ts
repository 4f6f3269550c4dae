import { deleteUser } from "@/lib/operator/users";
import { findEvents, titleOf } from "@/lib/platform/audit/log";
import { after, DAY } from "@/lib/platform/clock";
import { english } from "@/lib/platform/language/translator";
import { leaveTeam } from "@/lib/teams/members";
import { byCommand } from "@/test/actors";
import { newEmail } from "@/test/addresses";
import { newPerson, standingOf } from "@/test/people";
import { newTeam } from "@/test/teams";
import { codeOf, ok, setUpWorld } from "@/test/world";
import { expect, test } from "vitest";
import { setOwnName } from "./account";
import { deleteAccount } from "./delete-account";
import { undoEmailChange } from "./email";
import { changePassword } from "./password";

const world = setUpWorld();

test("deleting waits out the week of an undo, and the week after one, and says until when", async () => {
  const person = await newPerson(world);
  const [own, tryDeleting] = [person.email, async () => deleteAccount(world.ctx, await person.signIn())];
  const undo = await person.moveTo(newEmail());
  expect(await tryDeleting()).toMatchObject({ code: "delete-waits", until: after(world.ctx.clock(), 7 * DAY) });
  world.wait(DAY);
  ok(await undoEmailChange(world.ctx, undo));
  person.email = own;
  expect(await tryDeleting()).toMatchObject({ code: "delete-waits", until: after(world.ctx.clock(), 7 * DAY) });
  world.wait(7 * DAY);
  ok(await tryDeleting());
});

test("an operator who deletes a moved account tells its earlier address too", async () => {
  const person = await newPerson(world);
  const own = person.email;
  await person.moveTo(newEmail());
  ok(await deleteUser(byCommand(world.ctx), person.id));
  expect(await world.takeSubjects(own)).toEqual([expect.stringContaining("deleted")]);
});

test("says that the same password is no change, and signs nobody out for it", async () => {
  const person = await newPerson(world);
  const [here, there] = [await person.signIn(), await person.signIn()];
  expect(codeOf(await changePassword(world.ctx, here, person.password))).toBe("password-unchanged");
  expect(await standingOf(world, there)).toBe("full");
});

test("the audit log follows an account through a move, by either address, but a team's only by what it knows", async () => {
  const team = await newTeam(world);
  const person = await team.add(await newPerson(world));
  ok(await leaveTeam(world.ctx, await team.member(person)));
  const own = person.email;
  await person.moveTo(newEmail());
  await person.signIn();
  const found = async (filter) => (await findEvents(world.ctx, filter)).items.map(({ type }) => type).reverse();
  for (const email of [own, person.email]) expect(await found({ email })).toEqual(await person.events());
  expect([await found({ email: own, teamId: team.id }), await found({ email: person.email, teamId: team.id })]).toEqual(
    [["member.left"], []],
  );
});

test.each([
  ["😀", 100, true],
  ["👩‍👩‍👧‍👦", 100, true],
  ["😀", 101, false],
  ["a", 101, false],
  ["\u0301", 2000, false],
])("counts a name in characters: %s × %i is taken: %s", async (character, count, taken) => {
  const person = await newPerson(world);
  expect((await setOwnName(world.ctx, await person.signIn(), character.repeat(count))).ok).toBe(taken);
});

test("a team's log does not say that someone left whose account was deleted", async () => {
  const team = await newTeam(world);
  ok(await deleteUser(byCommand(world.ctx), (await team.add(await newPerson(world))).id));
  const [event] = (await findEvents(world.ctx, { teamId: team.id })).items;
  expect([event.type, english.text(titleOf(event))]).toEqual([
    "member.left",
    "Membership ended with a deleted account",
  ]);
});

test("changes a password that is still another system's hash", async () => {
  const person = await newPerson(world);
  const session = await person.signIn();
  await person.set({ passwordHash: `$2b$04$${"a".repeat(53)}`, passwordImported: true });
  ok(await changePassword(world.ctx, session, "a different phrase"));
});
