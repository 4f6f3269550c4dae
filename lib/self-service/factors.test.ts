import { backupCodesLeft } from "@/lib/factors/backup-codes/sets";
import { devicesOf } from "@/lib/factors/kinds";
import { MINUTE } from "@/lib/platform/clock";
import { enrolledPerson, standingOf } from "@/test/people";
import { phoneCode, stepOf } from "@/test/phone";
import { newTeam } from "@/test/teams";
import { codeOf, ok, setUpWorld } from "@/test/world";
import { expect, test } from "vitest";
import { confirmKey, offerKey } from "./enrolment";
import { removeDevice, renameDevice } from "./factors";

const world = setUpWorld();

async function addApp(session, name?) {
  const { manualKey } = ok(await offerKey(world.ctx, session));
  const code = (steps = 0) => phoneCode(manualKey, stepOf(world.ctx.clock()) + steps);
  return { code, outcome: await confirmKey(world.ctx, session, code(), { name }) };
}

test("takes five apps, each named and each working, under one budget", async () => {
  const person = await enrolledPerson(world);
  const session = await person.signIn();
  const apps = [
    await addApp(session, " Work phone "),
    await addApp(session),
    await addApp(session),
    await addApp(session),
  ];
  expect(codeOf((await addApp(session)).outcome)).toBe("too-many-apps");
  expect((await devicesOf(world.ctx, person.id)).map(({ name }) => name).sort()).toEqual([
    "Authenticator app",
    "Authenticator app 2",
    "Authenticator app 3",
    "Authenticator app 4",
    "Work phone",
  ]);

  world.wait(MINUTE);
  ok(await person.answer(apps[0].code()));
  expect(
    (await devicesOf(world.ctx, person.id)).filter(({ lastUsedAt }) => lastUsedAt >= world.ctx.clock()),
  ).toMatchObject([{ name: "Work phone" }]);
  for (const app of [...apps, person]) await person.answer(app.code(-3));
  expect(codeOf(await person.answer(apps[1].code()))).toBe("locked");
});

test("removes one alone, nobody else's, and the last only where 2FA may be off", async () => {
  const team = await newTeam(world);
  const person = await team.add(await enrolledPerson(world));
  await team.require(30);
  const [session, other] = [await person.signIn(), await person.signIn()];
  const second = await addApp(session);
  const [first, last] = await devicesOf(world.ctx, person.id);
  const stranger = await team.owner.signIn();
  expect(codeOf(await removeDevice(world.ctx, stranger, first.id))).toBe("factor-gone");
  expect(codeOf(await renameDevice(world.ctx, stranger, first.id, "Mine"))).toBe("factor-gone");

  expect(
    (await Promise.all([first, last].map(({ id }) => removeDevice(world.ctx, session, id)))).map(codeOf).sort(),
  ).toEqual(["accepted", "under-mandate"]);
  expect(await standingOf(world, other)).toBe("ended");
  expect([await person.answer(person.code(1)), await person.answer(second.code(1))].map(codeOf).sort()).toEqual([
    "accepted",
    "code-wrong",
  ]);

  await team.setPolicy({ required: false });
  ok(await removeDevice(world.ctx, session, (await devicesOf(world.ctx, person.id))[0].id));
  expect([(await person.enterPassword()).standing, await backupCodesLeft(world.ctx, person.id)]).toEqual(["full", 0]);
});
