import { hourly } from "@/server/sweep";
import { newPerson } from "@/test/people";
import { setUpWorld } from "@/test/world";
import { expect, test } from "vitest";
import { DAY } from "../clock";

const world = setUpWorld();

test("keeps attempts for 90 days and audit events for two years", async () => {
  const { id: userId } = await newPerson(world).then(async (person) => (await person.signIn()).user);
  const counts = async (days) => {
    world.wait(days * DAY);
    await hourly(world.ctx);
    return [
      await world.ctx.db.attempt.count({ where: { userId } }),
      await world.ctx.db.auditEvent.count({ where: { userId } }),
    ];
  };
  expect([await counts(90), await counts(1), await counts(639), await counts(1)]).toEqual([
    [1, 2],
    [0, 2],
    [0, 2],
    [0, 0],
  ]);
});
