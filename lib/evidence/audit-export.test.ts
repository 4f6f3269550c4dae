import { removeApp, updateApp } from "@/lib/apps/apps";
import { setHighValue } from "@/lib/operator/users";
import { findEvents } from "@/lib/platform/audit/log";
import { byCommand } from "@/test/actors";
import { newPerson } from "@/test/people";
import { proxiedApp } from "@/test/proxy";
import { personWithRole } from "@/test/sources";
import { newEmail, ok, setUpWorld } from "@/test/world";
import { parse } from "csv-parse/sync";
import { text } from "node:stream/consumers";
import { expect, test } from "vitest";
import { eventsAs, exportEvents } from "./audit-export";

const world = setUpWorld({ TRUSTED_PROXIES: "127.0.0.1" });
const exported = async (format, filter) =>
  Buffer.from(await text(eventsAs(format, await exportEvents(byCommand(world.ctx), filter))));
const events = async (filter) =>
  String(await exported("jsonl", filter))
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));
const types = async (filter) => (await events(filter)).map(({ type }) => type);

test("follows a person and an actor through a change of address, from either address", async () => {
  const [operator, person] = [await personWithRole(world, "operator"), await newPerson(world)];
  const earlier = operator.email;
  ok(await setHighValue(operator.ctx, person.id, true));
  await operator.moveTo(newEmail());
  for (const address of [earlier, operator.email]) {
    expect(await events({ actor: address })).toMatchObject([{ type: "account.high-value-set", userId: person.id }]);
    expect(await types({ email: address, type: "operator.*" })).toEqual(["operator.added"]);
  }
  expect(await types({ actor: "COMMAND line", email: earlier })).toEqual(["operator.added"]);
  expect(await types({ actor: "%" })).toEqual([]);
});

test("pages through an address's events in order, though some are from before it had an account", async () => {
  const { id: userId, email } = await newPerson(world);
  const data = [null, userId, null, userId, userId].map((userId, n) => ({
    userId,
    email,
    type: "account.invited",
    at: world.ctx.clock(),
    userAgent: `${n}`,
    detail: {},
  }));
  await world.ctx.db.auditEvent.createMany({ data });
  for (const until of [undefined, new Date("2100-01-01")]) {
    const seen = [];
    for (let cursor = ""; cursor !== undefined;) {
      const { items, next } = await findEvents(world.ctx, { email, until, type: "account.invited" }, cursor, 2);
      seen.push(...items.map(({ userAgent }) => Number(userAgent)));
      cursor = next;
    }
    expect(seen).toEqual([4, 3, 2, 1, 0]);
  }
});

test("follows an app through a change of name, apart from another that takes the name, and by name once it is gone", async () => {
  const app = await proxiedApp(world, { name: "Old name" });
  await app.passFor(await (await newPerson(world)).signIn());
  const renamed = ok(await updateApp(byCommand(world.ctx), app.id, { name: "New name" })).app;
  await proxiedApp(world, { name: "New name" });
  await world.ctx.db.auditEvent.create({
    data: { at: world.ctx.clock(), type: "app.signed-in", detail: { app: "New name" } },
  });
  expect(await types({ app: renamed })).toEqual(["app.signed-in", "app.changed", "app.signed-in", "app.added"]);
  ok(await removeApp(byCommand(world.ctx), app.id));
  expect(await types({ app: { name: "Old name" } })).toEqual(["app.signed-in", "app.added"]);
});

test("gives every event of several pages once, keeps formulas text, and is itself audited", async () => {
  const [userId, formula] = [newEmail(), '=HYPERLINK("https://evil.test");1'];
  await world.ctx.pool.query(
    `INSERT INTO "AuditEvent" (at, type, "userId", "userAgent", detail) SELECT '2029-06-01', 'session.ended', $1, $2, '{}' FROM generate_series(1, 4001)`,
    [userId, formula],
  );
  const rows = parse(await exported("csv", { userId, from: new Date("2029-06-01"), until: new Date("2029-06-02") }), {
    columns: true,
    bom: true,
  });
  expect([rows.length, new Set(rows.map(({ id }) => id)).size, rows[0].userAgent]).toEqual([4001, 4001, `'${formula}`]);
  expect((await events({ type: "site.exported" }))[1]).toMatchObject({
    actor: "the command line (test)",
    detail: { list: "audit log", filter: "since 2029-06-01T00:00:00.000Z, until 2029-06-02T00:00:00.000Z" },
  });
});
