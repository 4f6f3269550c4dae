import type { Sql } from "@prisma/client/runtime/client";
import { isDeepStrictEqual } from "node:util";
import { DAY } from "../clock";
import type { Config } from "../config/config";
import type { Context } from "../context";
import type { Statement } from "./direct";

type Given<Name extends string> = Record<Name, string | null>;

/** What goes into one of a statement's parameters. */
type Slot = { name: string } | { msFromNow: number } | { fixed: unknown };

/**
 * For a statement that every request runs. Joining its many fragments would cost a sixth of a proxy's check, so that is
 * done once, and each call only fills in the time and what is given. Nothing that it reads is kept.
 * `build` gets a context with only the settings and the clock, and must put what is given into the statement as it is.
 */
export function template<Name extends string>(
  build: (ctx: Context, given: Record<Name, string>) => Sql,
): (ctx: Context, given: Given<Name>) => Statement {
  const made = new WeakMap<Config, { text: string; slots: Slot[] }>();
  const marks = new Proxy({} as Record<Name, string>, { get: (_, name) => `\0${String(name)}` });

  function compile(config: Config, now: number): { text: string; slots: Slot[] } {
    const { strings, values } = build({ config, clock: () => new Date(now) } as Context, marks);
    const slots: Slot[] = [];
    const numbers = values.map((value) => {
      const slot = slotFor(value, now);
      const earlier = "fixed" in slot ? -1 : slots.findIndex((each) => isDeepStrictEqual(each, slot));
      return earlier < 0 ? slots.push(slot) : earlier + 1;
    });
    return { text: strings.reduce((text, part, index) => `${text}$${numbers[index - 1]}${part}`), slots };
  }

  return ({ config, clock }, given) => {
    let compiled = made.get(config);
    if (!compiled) {
      compiled = compile(config, 0);
      if (!isDeepStrictEqual(compiled, compile(config, 400 * DAY + 1)))
        throw new Error("Every time in a template must move with the clock.");
      made.set(config, compiled);
    }
    const now = clock().getTime();
    const valueOf = (slot: Slot): unknown =>
      "name" in slot ? given[slot.name as Name] : "fixed" in slot ? slot.fixed : new Date(now + slot.msFromNow);
    return { text: compiled.text, values: compiled.slots.map(valueOf) };
  };
}

function slotFor(value: unknown, now: number): Slot {
  if (value instanceof Date) return { msFromNow: value.getTime() - now };
  return typeof value === "string" && value.startsWith("\0") ? { name: value.slice(1) } : { fixed: value };
}
