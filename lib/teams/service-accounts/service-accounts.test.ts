import { DAY, HOUR } from "@/lib/platform/clock";
import { newPerson } from "@/test/people";
import { dump } from "@/test/sql";
import { newTeam } from "@/test/teams";
import { codeOf, ok, setUpWorld } from "@/test/world";
import { expect, test } from "vitest";
import { setRole } from "../members";
import { createServiceAccount, serviceAccountsOf } from "./accounts";
import { admits, parseAllowlist } from "./allowlist";
import { authenticateKey } from "./authenticate";
import { adoptKey, revokeKey, rotateKey, sweepApiKeys } from "./keys";

const world = setUpWorld();
const use = async (key, address = "203.0.113.7") => codeOf(await authenticateKey(world.from({ address }), key));

async function withKey(allowlist = "") {
  const team = await newTeam(world);
  const admin = await team.add(await newPerson(world), "admin");
  const { key } = ok(
    await createServiceAccount(
      world.ctx,
      await team.member(admin),
      { name: "Sync", allowlist },
      { scopes: ["read"], lifetimeDays: 30 },
    ),
  );
  return { team, admin, key, id: (await serviceAccountsOf(world.ctx, team.id))[0].keys[0].id };
}

test.each([
  ["10.1.0.0/16", "10.1.255.3", true],
  ["10.1.0.0/16", "10.2.0.1", false],
  ["10.1.0.0/16", "::ffff:10.1.0.1", true],
  ["::ffff:10.1.0.0/112", "10.1.0.1", true],
  ["192.0.2.1, 2001:DB8::/32", "2001:db8:1::9", true],
  ["2001:db8::/32", "2001:db9::1", false],
  ["::/0", "10.0.0.1", false],
  ["0.0.0.0/0", null, false],
  ["", null, true],
])("the allowlist %j and the address %s: %s", (typed, address, admitted) => {
  expect(admits(ok(parseAllowlist(typed)).allowlist, address)).toBe(admitted);
});

test.each([
  "10.1",
  "010.0.0.1",
  "10.0.0.0/33",
  "10.0.0.0/",
  "10.0.0.0/8/8",
  "10.0.0.*",
  "::ffff:10.0.0.0/8",
  "example.test",
])("refuses the range %j", (item) => {
  expect(parseAllowlist(`192.0.2.1\n${item}`)).toEqual({ ok: false, code: "range-unreadable", item });
});

test("stores a key hashed, notes its use, holds it to its allowlist and lets it expire, whatever the mandate", async () => {
  const { team, key, id } = await withKey("203.0.113.0/24");
  await team.require(0);
  expect(await dump(world.url)).not.toContain(key.slice(9));
  expect([await use(key), await use(key, "192.0.2.1"), await use(`${key}0`)]).toEqual([
    "accepted",
    "address-not-allowed",
    "key-unknown",
  ]);
  expect(await world.ctx.db.apiKey.findUnique({ where: { id } })).toMatchObject({
    lastUsedAt: world.ctx.clock(),
    lastAddress: "203.0.113.7",
  });
  world.wait(30 * DAY);
  expect(await use(key)).toBe("api-key-expired");
});

test("warns a key's admin once, a week before it expires, unless it was rotated", async () => {
  const [kept, rotated] = [await withKey(), await withKey()];
  const told = async () => {
    await sweepApiKeys(world.ctx);
    const subjects = [await world.takeSubjects(kept.admin.email), await world.takeSubjects(rotated.admin.email)];
    return subjects.map((each) => each.filter((subject) => subject === "An API key expires soon").length);
  };
  world.wait(22 * DAY);
  ok(await rotateKey(world.ctx, await rotated.team.member(rotated.admin), rotated.id, 720));
  expect(await told()).toEqual([0, 0]);
  world.wait(DAY);
  expect([await told(), await told()]).toEqual([
    [1, 0],
    [0, 0],
  ]);
});

test("keeps both keys working through a rotation's overlap, and revokes at once", async () => {
  const { team, key, id } = await withKey();
  const next = ok(await rotateKey(world.ctx, await team.member(), id, 2)).key;
  ok(await rotateKey(world.ctx, await team.member(), id, 100));
  world.wait(2 * HOUR - 1);
  expect([await use(key), await use(next)]).toEqual(["accepted", "accepted"]);
  world.wait(1);
  expect([await use(key), await use(next)]).toEqual(["api-key-expired", "accepted"]);
  ok(await revokeKey(world.ctx, await team.member(), (await authenticateKey(world.ctx, next)).key.id));
  expect(await use(next)).toBe("key-unknown");
});

test("suspends a key when its maker loses the role, even if they get it back, until an admin adopts it", async () => {
  const { team, admin, key, id } = await withKey();
  const owner = await team.member();
  for (const [role, verdict] of [
    ["owner", "accepted"],
    ["member", "key-suspended"],
    ["admin", "key-suspended"],
  ]) {
    ok(await setRole(world.ctx, owner, admin.id, role));
    expect(await use(key)).toBe(verdict);
  }
  ok(await adoptKey(world.ctx, owner, id));
  expect(await use(key)).toBe("accepted");
});

test.each([
  ["10.0.0.0 255.255.255.0", ["10.0.0.0/24"]],
  [
    "10.0.0.0/255.255.0.0, 192.0.2.1 netmask 255.255.255.255\n192.0.2.7 192.0.2.8",
    ["10.0.0.0/16", "192.0.2.1/32", "192.0.2.7/32", "192.0.2.8/32"],
  ],
  ["10.0.0.0 255.0.255.0", "range-unreadable"],
  ["10.0.0.0 0.0.0.255", "range-unreadable"],
  ["10.0.0.7 0.0.0.0", "range-unreadable"],
  ["10.0.0.0\n255.255.255.0", "range-unreadable"],
])("reads the netmask in %j", (typed, expected) => {
  const outcome = parseAllowlist(typed);
  expect(outcome.allowlist ?? outcome.code).toEqual(expected);
});
