import { newPerson } from "@/test/people";
import { ok, setUpWorld, tally, times } from "@/test/world";
import { expect, test } from "vitest";
import { checkPassword } from "./check";

const world = setUpWorld();

test("finds an account by its username, in any case, with the one budget of its address", async () => {
  const person = await newPerson(world);
  const { username } = await person.set({});
  expect(ok(await checkPassword(world.ctx, ` ${username.toUpperCase()} `, person.password)).user.id).toBe(person.id);
  await times(10, (index) => checkPassword(world.ctx, index % 2 ? username : person.email, "a guess"));
  for (const name of [username, person.email])
    expect((await checkPassword(world.ctx, name, person.password)).ok).toBe(false);
});

test("answers an address and its first part alike, whether or not they are an account's", async () => {
  const person = await newPerson(world);
  const { username } = await person.set({});
  async function answers(address, name) {
    const tried = [
      await times(11, () => checkPassword(world.ctx, address, "a guess")),
      await times(11, () => checkPassword(world.ctx, name, "a guess")),
    ];
    return tried.map(tally);
  }
  const alike = Array(2).fill({ "password-wrong": 10, "password-capped": 1 });
  expect([await answers(person.email, username), await answers("nobody@example.test", "nobody")]).toEqual([
    alike,
    alike,
  ]);
});
