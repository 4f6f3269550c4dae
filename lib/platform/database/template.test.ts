import { sqltag } from "@prisma/client/runtime/client";
import { expect, test } from "vitest";
import { before } from "../clock";
import { template } from "./template";

const at = (time, config = { idle: 5 }) => ({ config, clock: () => new Date(time) });

test("fills in each call's own values and time, under its own settings, and sends a repeated one once", () => {
  const statement = template(
    ({ config, clock }, { id }) => sqltag`${id} ${clock()} ${before(clock(), config.idle)} ${true} ${id} ${clock()}`,
  );
  const first = at(100);
  expect(statement(first, { id: "a" })).toEqual({
    text: "$1 $2 $3 $4 $1 $2",
    values: ["a", new Date(100), new Date(95), true],
  });
  expect(statement(at(200, first.config), { id: "\0id" }).values).toEqual(["\0id", new Date(200), new Date(195), true]);
  expect(statement(at(200, { idle: 9 }), { id: null }).values).toEqual([null, new Date(200), new Date(191), true]);
});

test("refuses a time that does not move with the clock", () => {
  expect(() => template(() => sqltag`${new Date("2030-01-01")}`)(at(0), {})).toThrow("must move with the clock");
});
