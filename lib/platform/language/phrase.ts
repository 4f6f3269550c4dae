import { inOneUnit } from "../text/format";
import type { Given, Key } from "./catalogue";
import type { Phrase, Value } from "./translator";

export function say<Which extends Key>(key: Which, ...values: Given<Which, Value>): Phrase {
  return (t) => t(key, ...values);
}

/** Whole sentences, one after the other. */
export function sentences(...parts: (Phrase | false | null | undefined)[]): Phrase {
  return (t) => parts.flatMap((part) => (part ? part(t) : [])).join(" ");
}

/** Rounded to one unit, as in "5 minutes" or "48 hours". */
export function duration(milliseconds: number): Phrase {
  const { count, unit } = inOneUnit(milliseconds);
  return say(`duration.${unit}`, { count });
}

/** As in "a, b, and c". */
export function listed(items: (string | Phrase)[]): Phrase {
  return (t) => t.list(items.map((item) => (typeof item === "string" ? item : item(t))));
}
