import { recordSignInDays, signInDays } from "@/lib/platform/audit/sign-in-days";
import { DAY } from "@/lib/platform/clock";
import { byCommand } from "@/test/actors";
import { enrolledPerson, newPerson } from "@/test/people";
import { newTeam } from "@/test/teams";
import { ok, setUpWorld } from "@/test/world";
import { expect, test } from "vitest";
import { factorShare, needingAttention } from "./overview";
import { setDisabled } from "./users";

const world = setUpWorld();

test("counts factors, sign-ins and refusals, keeps a day's counts past its rows, and names what needs attention", async () => {
  const [team, locked, disabled] = [await newTeam(world), await enrolledPerson(world), await newPerson(world)];
  await newPerson(world);
  ok(await setDisabled(byCommand(world.ctx), disabled.id, true));
  expect(await factorShare(world.ctx)).toEqual({ both: 0, passkey: 0, app: 2, none: 1 });

  world.wait(DAY);
  await team.owner.signIn();
  await locked.lockCodes();
  ok(await setDisabled(byCommand(world.ctx), team.owner.id, true));
  expect(await needingAttention(world.ctx)).toMatchObject({
    locked: [{ id: locked.id }],
    ownerless: [{ id: team.id }],
    reviews: 0,
  });
  await recordSignInDays(world.ctx);
  await locked.answer(locked.backupCodes[0], "backup-code");

  world.wait(DAY);
  await recordSignInDays(world.ctx);
  await world.ctx.db.attempt.deleteMany();
  const days = await signInDays(world.ctx);
  expect(days).toHaveLength(30);
  expect(days.slice(-2)).toEqual([
    { day: new Date("2030-01-02"), signIns: 2, refusals: 5 },
    { day: new Date("2030-01-03"), signIns: 0, refusals: 0 },
  ]);
});
