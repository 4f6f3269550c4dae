import { cheapHash } from "@/fixture/cheap-hash";
import { NEW_APP } from "@/lib/apps/app-form";
import { addApp, renewSecret, updateApp } from "@/lib/apps/apps";
import { RADIUS_RECIPES } from "@/lib/apps/recipes/radius-recipes";
import { fillRecipe } from "@/lib/apps/recipes/recipes";
import { refusalsOf } from "@/lib/apps/refusals";
import { MINUTE } from "@/lib/platform/clock";
import { transaction } from "@/lib/platform/context";
import { setMandate } from "@/lib/policy/mandates/mandates";
import { byCommand } from "@/test/actors";
import { enrolledPerson, newPerson } from "@/test/people";
import { freeUdpPort, radiusClient } from "@/test/radius";
import { addSecurityKey } from "@/test/security-key";
import { newTeam } from "@/test/teams";
import { codeOf, ok, setUpWorld } from "@/test/world";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { readRequest } from "./packets";
import { radius } from "./protocol";

const world = setUpWorld({ FLOOD_LIMIT_PER_MINUTE: "100000" });
const register = (settings) =>
  addApp(byCommand(world.ctx), { ...NEW_APP, name: "VPN", radiusAddresses: ["127.0.0.1"], ...settings });

async function instance() {
  const RADIUS_PORT = await freeUdpPort();
  onTestFinished(await radius.listen({ ...world.ctx, config: { ...world.ctx.config, RADIUS_PORT } }));
  return RADIUS_PORT;
}

async function vpn(settings = {}) {
  await world.ctx.db.app.deleteMany();
  const [{ app, secret }, port] = [ok(await register(settings)), await instance()];
  const client = await radiusClient(port, secret);
  onTestFinished(client.close);
  return {
    ...client,
    app,
    secret,
    causes: async () => (await refusalsOf(world.ctx, app.id)).map(({ cause }) => cause).join("\n"),
    inOne: async (person, between = "") => (
      world.wait(30_000),
      (await client.ask(person.email, person.password + between + person.code())).code
    ),
    async inTwo(person, name = person.email) {
      world.wait(30_000);
      const { state } = await client.ask(name, person.password);
      return client.ask(name, person.code(), state);
    },
  };
}

test("does not listen unless it has a port, and names the settings if that is taken", async () => {
  expect(radius.listen(world.ctx)).toBeUndefined();
  await expect(
    radius.listen({ ...world.ctx, config: { ...world.ctx.config, RADIUS_PORT: await instance() } }),
  ).rejects.toThrow(/EADDRINUSE.*RADIUS_PORT/);
});

test.each([
  "walnut harbour lantern",
  "walnut harbour 2030",
  "walnut harbour 20301234",
  "walnut harbour,123456",
  "walnut härbour 李,",
])("takes the password “%s” and then the code, or both in one field", async (password) => {
  const [client, person] = [await vpn(), await enrolledPerson(world)];
  const { username } = await person.set({ passwordHash: cheapHash((person.password = password)) });
  const codes = [
    (await client.inTwo(person, username)).code,
    await client.inOne(person),
    await client.inOne(person, ","),
  ];
  expect(codes).toEqual(["Accept", "Accept", "Accept"]);
  expect((await person.events()).filter((type) => type === "app.signed-in")).toHaveLength(3);
});

test("spends a code for the web too, and the reverse, from one budget", async () => {
  const [client, person] = [await vpn(), await enrolledPerson(world)];
  const again = () => client.ask(person.email, person.password + person.code());
  expect([await client.inOne(person), codeOf(await person.answer(person.code()))]).toEqual([
    "Accept",
    "code-already-used",
  ]);
  await person.signIn();
  expect((await again()).code).toBe("Reject");
  for (let guess = 0; guess < 4; guess++) await client.ask(person.email, person.password + person.wrongCode());
  expect(codeOf(await person.answer(person.wrongCode()))).toBe("locked");
  expect(await client.inOne(person)).toBe("Reject");
});

test("counts wrong passwords apart from the web's, and answers them as it does a name that nobody has", async () => {
  const [client, person] = [await vpn(), await enrolledPerson(world)];
  const answers = [await client.ask("nobody", "a guess")];
  for (let guess = 0; guess < 10; guess++) answers.push(await client.ask(person.email, "a guess"));
  answers.push(await client.ask(person.email, person.password));
  expect(new Set(answers.map(({ code, message }) => `${code} ${message}`)).size).toBe(1);
  expect([answers[0].code, (await person.signIn()).standing]).toEqual(["Reject", "full"]);
});

test("refuses someone with no factor or with passkeys alone, and tells them what to do, by mail once a day", async () => {
  const [client, bare, keyed] = [await vpn(), await newPerson(world), await newPerson(world)];
  await addSecurityKey(world, await keyed.signIn());
  for (const person of [bare, keyed]) {
    await world.takeMail(person.email);
    for (const ending of ["", "123456"])
      expect(await client.ask(person.email, person.password + ending)).toMatchObject({
        code: "Reject",
        message: expect.stringContaining("Add an authenticator app at"),
      });
    expect(await world.takeSubjects(person.email)).toEqual(["Why you could not sign in to VPN"]);
  }
  expect(await client.causes()).toContain(`no authenticator app, for ${keyed.email}`);
});

test("follows teams and end dates, says nothing of teams before the code, and sends groups where the client reads them", async () => {
  const team = await newTeam(world);
  const client = await vpn({ teamSlugs: [team.slug], groups: [`staff=${team.slug}`, `übung=${team.slug}`] });
  const [outsider, leaver] = [await enrolledPerson(world), await team.add(await enrolledPerson(world))];
  expect((await client.ask(outsider.email, outsider.password)).code).toBe("Challenge");
  expect(await client.inTwo(outsider)).toMatchObject({
    code: "Reject",
    message: expect.stringContaining("none of this app's teams"),
  });
  const { state } = await client.ask(leaver.email, leaver.password);
  await leaver.set({ endsAt: world.ctx.clock() });
  expect([(await client.ask(leaver.email, leaver.code(), state)).code, await client.inOne(leaver)]).toEqual([
    "Reject",
    "Reject",
  ]);

  const groups = async () => (await client.inTwo(team.owner)).raw.slice(1).map(([type, value]) => `${type} ${value}`);
  expect(await groups()).toEqual([
    "25 staff;übung",
    "26 \0\u00000D\u0001\u0007staff",
    "26 \0\u00000D\u0001\u0008übung",
  ]);
  ok(await updateApp(byCommand(world.ctx), client.app.id, { radiusGroups: "filter-id" }));
  expect(await groups()).toEqual(["11 staff", "11 übung"]);
});

test("takes a challenge's state once, briefly, for its own name and password, on any instance", async () => {
  const [client, other, person, stranger] = [
    await vpn(),
    await instance(),
    await enrolledPerson(world),
    await enrolledPerson(world),
  ];
  const begin = async () => (await client.ask(person.email, person.password)).state;
  const answer = async (state, who = person) => (
    world.wait(30_000),
    (await client.ask(who.email, who.code(), state, other)).code
  );
  const state = await begin();
  expect([await answer(state, stranger), await answer(state), await answer(state)]).toEqual([
    "Reject",
    "Accept",
    "Reject",
  ]);
  const late = await begin();
  world.wait(2 * MINUTE);
  expect(await answer(late)).toBe("Reject");
  const stale = await begin();
  await person.resetPassword();
  expect(await answer(stale)).toBe("Reject");
});

test("gives a resent request the same answer at any instance, and spends nothing", async () => {
  const [client, other, person] = [await vpn(), await instance(), await enrolledPerson(world)];
  for (const [ending, code] of [
    ["", "Challenge"],
    [person.wrongCode(), "Reject"],
    [person.code(), "Accept"],
  ]) {
    const packet = client.packet([
      ["User-Name", person.email],
      ["User-Password", person.password + ending],
    ]);
    const answers = [await client.send(packet), await client.send(packet), await client.send(packet, other)];
    expect([answers[0].code, new Set(answers.map(({ bytes }) => bytes.toString("hex"))).size]).toEqual([code, 1]);
  }
  expect(await world.ctx.db.attempt.count({ where: { userId: person.id } })).toBe(5);
});

test("gives no answer to a replay, and counts no wrong code for it", async () => {
  const [client, person] = [await vpn(), await enrolledPerson(world)];
  const packet = client.packet([
    ["User-Name", person.email],
    ["User-Password", person.password + person.code()],
  ]);
  expect((await client.send(packet)).code).toBe("Accept");
  world.wait(3 * MINUTE);
  await client.post(packet);
  await expect.poll(client.causes).toContain("had the Request Authenticator of an earlier one");
  expect([
    await client.inOne(person),
    await world.ctx.db.attempt.count({ where: { userId: person.id, kind: "totp" } }),
  ]).toEqual(["Accept", 2]);
});

test("refuses someone past a deadline for passkeys, and says whom to ask", async () => {
  const [client, team] = [await vpn(), await newTeam(world)];
  const member = await team.add(await enrolledPerson(world));
  await transaction(world.ctx, (tx) => setMandate(tx, team.id, "passkey", 0));
  expect(await client.ask(member.email, member.password)).toMatchObject({
    code: "Reject",
    message: expect.stringContaining("requires passkeys"),
  });
});

test("gives no answer without the right Message-Authenticator or to a stranger, and shows each to the operator", async () => {
  const [client, person] = [await vpn(), await enrolledPerson(world)];
  const asking = () => [
    ["User-Name", person.email],
    ["User-Password", person.password],
  ];
  const change = async (settings) => ok(await updateApp(byCommand(world.ctx), client.app.id, settings));
  async function isDropped(packet, cause) {
    await client.post(packet);
    await expect.poll(client.causes).toContain(cause);
  }
  await isDropped(client.packet(asking(), false), "had no Message-Authenticator");
  await change({ radiusAllowsUnsigned: true });
  await isDropped(client.packet(asking(), true, "another secret"), "had a wrong Message-Authenticator");
  await change({ radiusAddresses: ["10.0.0.0/8"] });
  await isDropped(client.packet(asking()), "came from 127.0.0.1, which is no app's address");
  await change({ radiusAddresses: ["127.0.0.1"] });
  ok(await register({ name: "Wider", radiusAddresses: ["127.0.0.0/8"] }));

  // An answer to any of those would arrive first, and not fit this request.
  expect((await client.send(client.packet(asking(), false))).code).toBe("Challenge");
  expect(await world.ctx.db.attempt.count({ where: { userId: person.id } })).toBe(1);
  const proxied = () => [...asking(), ["Proxy-State", Buffer.from("hop")]];
  expect((await client.send(client.packet(proxied()))).raw.at(-1)).toEqual([33, Buffer.from("hop")]);
  expect(codeOf(readRequest(client.packet(proxied(), false), client.secret, true))).toBe("radius-unsigned");
});

test("gives the operator the mend that fits each rejection", async () => {
  const [client, person, bare] = [await vpn(), await enrolledPerson(world), await newPerson(world)];
  await client.ask(person.email, "a guess");
  await client.ask(person.email, person.password + person.wrongCode());
  await client.ask(bare.email, bare.password);
  const { state } = await client.ask(person.email, person.password);
  await client.ask("another", person.code(), state);
  const told = (await refusalsOf(world.ctx, client.app.id)).map(({ cause, mend }) => `${cause} ${mend}`);
  expect(told.sort()).toEqual([
    expect.stringMatching(/code-wrong.*no fault of the client's settings/),
    expect.stringMatching(/no authenticator app.*mailed what to do/),
    expect.stringMatching(/password-wrong.*its secret is wrong/),
    expect.stringMatching(/was late.*wait longer/),
  ]);
});

test("rejects any method but PAP, with the cause", async () => {
  const client = await vpn();
  expect(
    (
      await client.send(
        client.packet([
          ["User-Name", "ann"],
          ["CHAP-Password", Buffer.alloc(17, 1)],
        ]),
      )
    ).code,
  ).toBe("Reject");
  expect(await client.causes()).toContain("It asked by CHAP");
});

test("no damaged packet throws or passes for a signed one, and a flood of them leaves it answering", async () => {
  const [client, person] = [await vpn(), await enrolledPerson(world)];
  const good = client.packet([
    ["User-Name", "ann"],
    ["User-Password", "a guess"],
    ["NAS-Port", 1],
    [26, Buffer.of(0, 0, 0, 9, 1, 3, 0)],
  ]);
  const changed = fc
    .tuple(fc.nat(good.length - 1), fc.integer({ min: 1, max: 255 }))
    .map(([at, bits]) => Buffer.from(good).fill(good[at] ^ bits, at, at + 1));
  const random = fc
    .uint8Array({ maxLength: 200, size: "max" })
    .map((bytes) => Buffer.of(1, 0, 0, bytes.length + 4, ...bytes));
  const cut = fc.nat(good.length - 1).map((length) => good.subarray(0, length));
  const packets = fc.sample(fc.oneof(changed, changed, random, cut), { seed: 33, numRuns: 4000 });
  ok(readRequest(good, client.secret, false));
  expect(packets.filter((packet) => readRequest(packet, client.secret, false).ok)).toEqual([]);
  expect(packets.filter((packet) => readRequest(packet, client.secret, true).ok).length).toBeGreaterThan(0);

  for (const packet of packets.slice(0, 400)) await client.post(packet);
  await expect.poll(client.causes).toContain("no well-formed Access-Request");
  expect(await client.inOne(person)).toBe("Accept");
});

test("seals its secret, fills in each recipe, and refuses what RADIUS can't do", async () => {
  const [{ app, secret }, { slug }] = [await vpn(), await newTeam(world)];
  expect(Buffer.from((await world.ctx.db.radiusSecret.findFirst()).sealedSecret).includes(secret)).toBe(false);
  const renewed = ok(await renewSecret(byCommand(world.ctx), app.id)).secret;
  expect([app.requiresFactor, renewed === secret]).toEqual([true, false]);
  for (const kind of Object.keys(RADIUS_RECIPES)) {
    const { settings, missing } = ok(fillRecipe(world.ctx.config, app, kind, { secret: renewed }));
    expect([settings.includes(renewed), settings.includes("1812"), missing[0]]).toEqual([
      true,
      true,
      expect.stringContaining("RADIUS_PORT"),
    ]);
  }
  const radiusAddresses = ["10.0.0.1"];
  for (const settings of [
    { radiusAddresses: ["vpn.test"] },
    { radiusAddresses, requiresPasskey: true },
    { radiusAddresses, groups: [`a;admins=${slug}`] },
  ])
    expect(codeOf(await register(settings))).toBe("radius-unusable");
  expect(codeOf(await register({ radiusAddresses: ["127.0.0.1/32"] }))).toBe("radius-taken");
});
