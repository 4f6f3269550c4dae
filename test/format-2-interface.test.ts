import { SETTING_NAMES } from "@/lib/platform/config/settings";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { callApi, oidcClients } from "./format-clients";
import { routesOfApp, shapeOf, terminalOn, usageOf } from "./format-interface";
import { fixture, knownOf, openStored } from "./format-stored";

// What was written against release 51558b5 keeps working. Anything may be added, and nothing taken away.
const released = JSON.parse(readFileSync(fixture("format-2", "interface.json"), "utf8"));
const known = knownOf("format-2");

const lost = (then: string[], now: string[]) => then.filter((line) => !now.includes(line));

test("every command, argument, flag and choice is still there", async () => {
  expect(lost(released.usage, await usageOf())).toEqual([]);
});

test("every setting, npm script, page and route is still there", () => {
  expect(lost(released.settings, SETTING_NAMES)).toEqual([]);
  expect(lost(released.scripts, Object.keys(JSON.parse(readFileSync("package.json", "utf8")).scripts))).toEqual([]);
  expect(lost(released.routes, routesOfApp())).toEqual([]);
});

// Among these lines are the manual's own.
test.each(Object.keys(released.runs))("the commands for %s end and print as they did", async (subject) => {
  const run = await terminalOn("format-2", released.files);
  for (const { printed, ...command } of released.runs[subject])
    expect.soft(lost(printed, await run(command)), command.line).toEqual([]);
});

test("the API's documented requests are answered in the same shape", async () => {
  const { ctx } = await openStored("format-2");
  for (const { line, body, key, answer } of released.api) {
    const { status, ...fields } = await callApi(ctx, known.keys[key], line, body);
    expect.soft(lost(answer, [`status ${status}`, ...shapeOf(fields)]), line).toEqual([]);
  }
});

test("the OpenID provider has the same addresses, and offers all that it offered", async () => {
  const { call } = (await oidcClients((await openStored("format-2")).ctx))(known.apps.notes);
  const now = await (await call("/.well-known/openid-configuration")).json();
  for (const [name, value] of Object.entries(released.discovery))
    expect.soft(now[name], name).toEqual(Array.isArray(value) ? expect.arrayContaining(value) : value);
});
