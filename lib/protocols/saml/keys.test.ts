import { findApp } from "@/lib/apps/apps";
import { DAY } from "@/lib/platform/clock";
import { byCommand } from "@/test/actors";
import { newPerson } from "@/test/people";
import { samlApp } from "@/test/saml";
import { codeOf, ok, setUpWorld, times } from "@/test/world";
import { beforeEach, expect, test } from "vitest";
import { moveToNewestKey, rotateSamlKey, samlKeys, warnOfSamlExpiry } from "./keys";
import { toGiveSamlApp } from "./our-side";

const world = setUpWorld();
beforeEach(async () => {
  world.wait(Date.now() - world.ctx.clock());
  await world.ctx.db.app.deleteMany();
  await world.ctx.db.samlKey.deleteMany();
});
const published = async (app, query = "") =>
  [...(await app.visit(`/saml/metadata${query}`)).page.matchAll(/X509Certificate>([\w+/=]+)<\//g)].map(
    ([, text]) => text,
  );

test("makes one key however many ask at once", async () => {
  await times(4, () => samlKeys(world.ctx));
  expect(await world.ctx.db.samlKey.count()).toBe(1);
});

test("publishes the old key beside the new, and signs for an app with the old one until it is moved", async () => {
  const [app, session] = [await samlApp(world), await (await newPerson(world)).signIn()];
  const [old] = await published(app);
  expect(codeOf(await rotateSamlKey(world.ctx, false))).toBe("not-permitted");
  for (let turn = 0; turn < 3; turn++) ok(await rotateSamlKey(byCommand(world.ctx), false));
  const [newest, ...rest] = await published(app, "?app=new");
  expect([rest.length, rest[1], (await published(app, `?app=${app.id}`))[0]]).toEqual([2, old, old]);
  expect((await published(app))[0]).toBe(old);
  expect(await app.profileOf(session)).toBeTruthy();
  const later = await samlApp(world, {}, { idpCert: newest });
  expect(await later.profileOf(session)).toBeTruthy();

  const idpCert = (await toGiveSamlApp(world.ctx, await findApp(world.ctx, app.id))).values[
    "Certificate of the new key"
  ];
  ok(await moveToNewestKey(byCommand(world.ctx), app.id));
  await expect(app.profileOf(session)).rejects.toThrow(/signature/);
  expect([
    Boolean(await app.accept(await app.ask(session), { idpCert })),
    (await published(app)).includes(old),
  ]).toEqual([true, false]);

  ok(await rotateSamlKey(byCommand(world.ctx), true));
  expect(await published(app)).toHaveLength(1);
  await expect(later.profileOf(session)).rejects.toThrow(/signature/);
});

test("tells the operators 90, 30 and 7 days before a certificate that is in use expires", async () => {
  const operator = await newPerson(world);
  await operator.set({ operator: true });
  await samlApp(world);
  const [{ expiresAt }] = await samlKeys(world.ctx);
  const told = [];
  for (const days of [91, 90, 31, 30, 7, 1]) {
    world.wait(expiresAt - days * DAY - world.ctx.clock());
    await times(2, () => warnOfSamlExpiry(world.ctx));
    told.push((await world.takeMail(operator.email)).filter((mail) => JSON.stringify(mail).includes("Payroll")).length);
  }
  expect(told).toEqual([0, 1, 0, 1, 1, 0]);
});
