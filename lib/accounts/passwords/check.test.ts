import { newPerson } from "@/test/people";
import { codeOf, ok, setUpWorld, tally, times } from "@/test/world";
import { expect, test } from "vitest";
import { checkPassword } from "./check";

const world = setUpWorld();

test("finds an account by its username, in any case, with the one budget of its address", async () => {
  const person = await newPerson(world);
  const { username } = await person.set({});
  expect(ok(await checkPassword(world.ctx, ` ${username.toUpperCase()} `, person.password)).user.id).toBe(person.id);
  const guesses = await times(12, (index) => checkPassword(world.ctx, index % 2 ? username : person.email, "a guess"));
  expect(tally(guesses)).toEqual({ "password-wrong": 10, "password-capped": 2 });
  expect(codeOf(await checkPassword(world.ctx, username, person.password))).toBe("password-capped");
});

test("answers a username that nobody has as it does one that exists", async () => {
  expect(tally(await times(12, () => checkPassword(world.ctx, "nobody", "a guess")))).toEqual({
    "password-wrong": 10,
    "password-capped": 2,
  });
});
