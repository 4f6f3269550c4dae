import { unreadiness } from "@/server/keys/instances";
import { codeOf, setUpWorld } from "@/test/world";
import { expect, test } from "vitest";
import { unlessOutage } from "./outage";

const world = setUpWorld();

test("takes a write that a database refuses for want of room as an outage, and any other fault as a fault", async () => {
  const failWith = (code) =>
    unlessOutage(world.ctx, () => world.ctx.db.$executeRawUnsafe(`DO $$ BEGIN RAISE ${code}; END $$`));
  await expect(failWith("division_by_zero")).rejects.toThrow();
  expect(world.ctx.outage.known()).toBeUndefined();
  expect(codeOf(await failWith("disk_full"))).toBe("disk-full");
  expect(await unreadiness(world.ctx)).toBe("disk full");
});
