import { setDisabled } from "@/lib/operator/users";
import { DAY } from "@/lib/platform/clock";
import { createFloodLimiter } from "@/lib/platform/limits/flood-limiter";
import { listSources } from "@/lib/sources/record";
import { byCommand } from "@/test/actors";
import { newEmail } from "@/test/addresses";
import { newPerson } from "@/test/people";
import { scimSender } from "@/test/scim";
import { accountOf, personWithRole, teamNamesOf } from "@/test/sources";
import { dump } from "@/test/sql";
import { ok, setUpWorld, times } from "@/test/world";
import { randomUUID } from "node:crypto";
import { expect, onTestFinished, test } from "vitest";
import { issueScimToken, revokeScimTokens } from "./tokens";

const world = setUpWorld({ FLOOD_LIMIT_PER_MINUTE: "100000" });
const refusal = (status, scimType) => ({
  status,
  body: {
    schemas: ["urn:ietf:params:scim:api:messages:2.0:Error"],
    status: String(status),
    detail: expect.any(String),
    ...(scimType && { scimType }),
  },
});

test("a token is stored hashed, and can be replaced without a gap or ended at once", async () => {
  const scim = await scimSender(world);
  const statuses = (...tokens) =>
    Promise.all(tokens.map(async (token) => (await scim.send("GET", "/Users", undefined, token)).status));
  const renew = async () => ok(await issueScimToken(byCommand(world.ctx))).token;
  const [first, second] = [scim.token, await renew()];
  expect(await scim.send("GET", "/Schemas", undefined, "scim_wrong")).toMatchObject(refusal(401));
  expect([await statuses(first, second), (await dump(world.url)).includes(second)]).toEqual([[200, 200], false]);
  world.wait(7 * DAY);
  const third = await renew();
  expect(await statuses(first, second, third)).toEqual([401, 200, 200]);
  await revokeScimTokens(byCommand(world.ctx), true);
  expect(await statuses(second, third)).toEqual([401, 200]);
  await revokeScimTokens(byCommand(world.ctx), false);
  expect(await statuses(third)).toEqual([401]);
});

test("wrong tokens count against the flood limit, and right ones don't", async () => {
  const flood = await createFloodLimiter({ ...world.ctx.config, FLOOD_LIMIT_PER_MINUTE: 2 }, world.ctx.log);
  const scim = await scimSender(world, { ...world.ctx, flood });
  for (let time = 0; time < 3; time++) await scim.must("GET", "/Groups");
  const statuses = [];
  for (let time = 0; time < 3; time++) statuses.push((await scim.send("GET", "/Groups", undefined, "guess")).status);
  expect(statuses).toEqual([401, 401, 429]);
});

test("a request is applied whole, or refused in SCIM's form and changes nothing", async () => {
  const scim = await scimSender(world);
  const [ann, bo] = [await scim.addUser({ displayName: "Ann" }), await scim.addUser()];
  const [user, group] = [`/Users/${ann.id}`, `/Groups/${(await scim.addGroup(ann)).id}`];
  const state = async () => [
    await scim.must("GET", user),
    await scim.must("GET", group),
    await accountOf(world, { email: ann.userName }),
    await teamNamesOf(world, { email: ann.userName }),
  ];
  const before = await state();
  const after = (operation) => ({ Operations: [{ op: "replace", path: "displayName", value: "Changed" }, operation] });
  for (const [method, path, body, status, type] of [
    ["PATCH", user, after({ op: "replace", path: "active", value: "maybe" }), 400, "invalidValue"],
    ["PATCH", user, after({ op: "move", path: "active" }), 400, "invalidSyntax"],
    ["PATCH", user, after({ op: "remove" }), 400, "noTarget"],
    ["PATCH", user, after({ op: "remove", path: "userName" }), 400, "invalidValue"],
    ["PATCH", user, after({ op: "add", path: "emails[type eq", value: "x" }), 400, "invalidPath"],
    ["PATCH", user, after({ op: "add", path: "constructor.polluted", value: "x" }), 400, "invalidPath"],
    ["PATCH", user, after({ op: "add", path: "toString.polluted", value: "x" }), 400, "invalidPath"],
    ["PATCH", user, after({ op: "replace", path: "id", value: bo.id }), 400, "mutability"],
    ["PATCH", user, after({ op: "replace", path: "userName", value: bo.userName.toUpperCase() }), 409, "uniqueness"],
    ["PATCH", user, after({ op: "add", path: "emails", value: { value: bo.userName } }), 409, "uniqueness"],
    ["PATCH", user, after({ op: "add", path: "emails", value: { value: "no address" } }), 400, "invalidValue"],
    [
      "PATCH",
      group,
      after({ op: "replace", path: "members", value: [{ value: bo.id }, { value: "nobody" }] }),
      400,
      "invalidValue",
    ],
    ["PUT", user, "{", 400, "invalidSyntax"],
    ["PUT", user, { userName: "a\0@example.test" }, 400, "invalidValue"],
    ["PUT", user, { userName: ann.userName, title: "x".repeat(70_000) }, 413],
    ["PUT", user, "x".repeat(2 ** 20 + 1), 413],
    ["PUT", "/Users/nobody", { userName: newEmail() }, 404],
    ["DELETE", `/Groups/${ann.id}`, undefined, 404],
    ["DELETE", "/Users", undefined, 405],
    ["POST", "/Bulk", {}, 501],
    ["GET", "/Users?filter=userName", undefined, 400, "invalidFilter"],
    ["GET", `/Users?filter=userName eq "${"x".repeat(1000)}"`, undefined, 400, "invalidFilter"],
    ["GET", "/Users?count=many", undefined, 400, "invalidValue"],
  ])
    expect(await scim.send(method, path, body), JSON.stringify([path, body]).slice(0, 200)).toMatchObject(
      refusal(status, type),
    );
  expect([await state(), {}.polluted, {}.toString.polluted]).toEqual([before, undefined, undefined]);
  expect((await listSources(world.ctx))[0].report.skipped).toContainEqual({
    who: "PATCH Groups",
    what: expect.stringContaining("nobody"),
  });
});

test("what no source may do is refused, and never answered with a 200", async () => {
  onTestFinished(() => world.ctx.db.user.updateMany({ data: { operator: false } }));
  const [scim, operator] = [await scimSender(world), await personWithRole(world, "operator")];
  const [boss, ann] = [await scim.addUser({ userName: operator.email }), await scim.addUser()];
  const change = ({ id }, value) => scim.send("PATCH", `/Users/${id}`, { Operations: [{ op: "replace", value }] });
  for (const answer of [
    await change(boss, { active: false }),
    await change(boss, { userName: newEmail() }),
    await scim.send("DELETE", `/Users/${boss.id}`),
  ])
    expect(answer).toMatchObject(refusal(400, "mutability"));

  ok(await setDisabled(byCommand(world.ctx), (await accountOf(world, { email: ann.userName })).id, true));
  expect([(await change(ann, { displayName: "Ann" })).status, (await change(ann, { active: false })).status]).toEqual([
    200, 200,
  ]);
  expect(await change(ann, { active: true })).toMatchObject(refusal(400, "mutability"));
});

test("someone who is sent switched off gets an account, with their teams, once they are switched on", async () => {
  const scim = await scimSender(world);
  const ann = await scim.addUser({ ACTIVE: "false" });
  const { displayName } = await scim.addGroup(ann);
  expect(await accountOf(world, { email: ann.userName })).toBeNull();
  await scim.patch(`/Users/${ann.id}`, {
    op: "Replace",
    path: "urn:ietf:params:scim:schemas:core:2.0:User:Active",
    value: true,
  });
  expect(await teamNamesOf(world, { email: ann.userName })).toEqual([displayName]);
});

test("requests that race make one user, and lose no member", async () => {
  const [one, other, userName] = [await scimSender(world), await scimSender(world), newEmail()];
  expect(
    (await times(4, (n) => [one, other][n % 2].send("POST", "/Users", { userName })))
      .map(({ status }) => status)
      .sort(),
  ).toEqual([201, 409, 409, 409]);
  const [group, users] = [await one.addGroup(), await times(4, () => one.addUser())];
  await times(4, (n) =>
    [one, other][n % 2].patch(`/Groups/${group.id}`, { op: "add", path: "members", value: [{ value: users[n].id }] }),
  );
  expect(await world.ctx.db.membership.count({ where: { team: { externalId: group.id } } })).toBe(4);
});

test("filters and pages in a stable order", async () => {
  const [scim, title] = [await scimSender(world), randomUUID()];
  const users = [];
  for (const name of ["CORP\\ann", 'Bo "B" Ö', "cy"])
    users.push(
      await scim.addUser({ userName: name, title, externalId: `Id-${name.length}`, emails: [{ value: newEmail() }] }),
    );
  const names = async (filter, more) => (await scim.find("/Users", filter, more)).map(({ userName }) => userName);
  for (const { userName } of users)
    expect(await names(`USERNAME Eq ${JSON.stringify(userName.toUpperCase())}`)).toEqual([userName]);
  expect([await names('externalId eq "Id-2"'), await names('externalId eq "id-2"')]).toEqual([["cy"], []]);
  expect(await names(`title eq "${title}" and (userName sw "c" or not (active eq true))`)).toEqual(["CORP\\ann", "cy"]);
  expect(
    await scim.must("GET", `/Users?filter=title eq "${title}"&startIndex=2&count=1&attributes=userName`),
  ).toMatchObject({ totalResults: 3, startIndex: 2, itemsPerPage: 1 });
  expect(await scim.find("/Users", `title eq "${title}"`, "&startIndex=3&attributes=userName")).toEqual([
    { schemas: expect.any(Array), id: users[2].id, userName: "cy" },
  ]);
  const { totalResults } = await scim.must("GET", "/Users?count=0");
  expect((await scim.must("GET", `/Users?startIndex=${totalResults - 1}`)).Resources).toEqual(users.slice(1));
});

test("describes its types and schemas at the addresses that it names", async () => {
  const scim = await scimSender(world);
  for (const path of ["/ResourceTypes", "/Schemas"]) {
    const { Resources } = await scim.must("GET", path);
    expect(Resources.map(({ name }) => name)).toEqual(["User", "Group"]);
    for (const resource of Resources)
      expect(await scim.must("GET", resource.meta.location.split("/scim/v2")[1])).toEqual(resource);
  }
});

test("changes the items that a path picks, whatever their case and their values", async () => {
  const [scim, extension, moved] = [await scimSender(world), "urn:example:2.0:User", newEmail()];
  const role = { value: '{"id":"app:admin"}', primary: true };
  const { id } = await scim.addUser({
    emails: [{ type: "work", primary: true, value: newEmail() }],
    roles: [role, { value: "kept" }],
    addresses: [{ type: "work" }],
    [extension]: { cost: "7" },
  });
  const changed = await scim.patch(
    `/Users/${id}`,
    { op: "Remove", path: "roles", value: [role] },
    { op: "Remove", path: 'addresses[type eq "home"].locality' },
    { op: "Remove", path: extension },
    { op: "Replace", path: 'emails[type eq "Work" and primary eq "True"].value', value: moved },
    { op: "Add", path: 'emails[type eq "home"]', value: { value: "at@home.test" } },
    { op: "Replace", path: "active", value: "False" },
  );
  expect([changed.roles, changed[extension], changed.emails]).toEqual([
    [{ value: "kept" }],
    undefined,
    [
      { type: "work", primary: true, value: moved },
      { type: "home", value: "at@home.test" },
    ],
  ]);
  const removal = { Operations: [{ op: "remove", path: "active" }] };
  expect(await scim.send("PATCH", `/Users/${id}`, removal)).toMatchObject(refusal(400, "invalidValue"));
  expect((await scim.must("PUT", `/Users/${id}`, { userName: changed.userName })).active).toBe(false);
});

test("gives nobody an account for having a leaver's nickname, or a guest's username", async () => {
  const [scim, guest, username] = [await scimSender(world), await newPerson(world), `u${randomUUID().slice(0, 8)}`];
  const john = { userName: newEmail(), externalId: "jsmith", displayName: "John Smith" };
  await scim.must("DELETE", `/Users/${(await scim.addUser(john)).id}`);
  expect((await scim.send("POST", "/Users", { ...john, displayName: "Jane Smith" })).status).toBe(409);
  await scim.addUser({ externalId: "jsmith", displayName: "John Smith" });
  expect((await accountOf(world, { email: john.userName })).disabledAt).not.toBeNull();

  await guest.set({ username, name: "Joe Smith" });
  await scim.addUser({ userName: username, displayName: "Jane Smith", emails: [{ value: newEmail() }] });
  expect((await accountOf(world, guest)).sourceName).toBeNull();
});
