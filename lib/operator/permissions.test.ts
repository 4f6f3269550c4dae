import { actingAs, transaction } from "@/lib/platform/context";
import { signInWithPassword } from "@/lib/sign-in/password/password";
import { byAdmin, byCommand, byOperator } from "@/test/actors";
import { enrolledPerson, newPerson } from "@/test/people";
import { codeOf, ok, setUpWorld } from "@/test/world";
import { expect, test } from "vitest";
import { setOperator } from "./role";
import { deleteUser, endSessionsOf, setDisabled } from "./users";

const world = setUpWorld();

async function newOperator() {
  const person = await enrolledPerson(world);
  await person.set({ operator: true });
  const session = await person.signIn();
  return { ...person, session, ctx: byOperator(world.ctx, session) };
}

test("only an operator or the command acts on an account", async () => {
  const [person, operator] = [await newPerson(world), await newOperator()];
  const actors = [
    world.ctx,
    byAdmin(world.ctx, operator.session),
    actingAs(world.ctx, { kind: "key", name: "Sync", hint: "sp_0", methods: ["password", "totp"] }),
    operator.ctx,
    byCommand(world.ctx),
  ];
  expect((await Promise.all(actors.map((ctx) => endSessionsOf(ctx, person.id)))).map(codeOf)).toEqual([
    "not-permitted",
    "not-permitted",
    "not-permitted",
    "accepted",
    "accepted",
  ]);
});

test("an operator names no operator, and neither disables nor deletes their own account", async () => {
  const [person, { id, ctx }] = [await newPerson(world), await newOperator()];
  const outcomes = [
    await setOperator(ctx, person.id, true),
    await setDisabled(ctx, id, true),
    await deleteUser(ctx, id),
  ];
  expect(outcomes.map(codeOf)).toEqual(["not-permitted", "own-account", "own-account"]);
});

test("an operator whose session ended after its guard changes nothing", async () => {
  const [person, operator] = [await newPerson(world), await newOperator()];
  ok(await endSessionsOf(byCommand(world.ctx), operator.id));
  expect(codeOf(await setDisabled(operator.ctx, person.id, true))).toBe("session-ended");
  await person.signIn();
});

test("operations inside a transaction join it, with their events and mail", async () => {
  const people = [await newPerson(world), await newPerson(world)];
  const both = (last) =>
    transaction(byCommand(world.ctx), async (tx) => {
      for (const { id } of people) ok(await setDisabled(tx, id, true));
      last();
    });
  const traces = () =>
    Promise.all(
      people.map(async ({ email, password, events }) => [
        codeOf(await signInWithPassword(world.ctx, email, password)),
        (await events()).includes("account.disabled"),
        (await world.takeMail(email)).length,
      ]),
    );
  await expect(both(() => expect.unreachable("a fault"))).rejects.toThrow("a fault");
  expect(await traces()).toEqual(people.map(() => ["accepted", false, 0]));
  await both(() => {});
  expect(await traces()).toEqual(people.map(() => ["account-disabled", true, 1]));
});
