import { columnOf } from "./columns";
import { type Checked, rejected } from "./problems";
import type { TakeRow } from "./rows";

/** An array of objects, an object with one such array in it, or one object to a line. */
export function readJson(text: string, take: TakeRow): Checked<object> {
  const whole = parsed(text);
  const entries = Array.isArray(whole) ? whole : isObject(whole) ? entriesIn(whole) : undefined;
  if (entries) {
    entries.forEach((entry, index) => take(index + 1, cellsOf(entry)));
    return { ok: true };
  }
  if (whole !== undefined)
    return rejected("The JSON must be an array of users, or an object with exactly one such array.");

  const lines = text.split("\n");
  if (!isObject(parsed(lines.find((line) => line.trim()) ?? "")))
    return rejected("The file is neither valid JSON nor JSON Lines. Look for a missing or surplus comma or bracket.");
  lines.forEach((line, index) => line.trim() && take(index + 1, cellsOf(parsed(line))));
  return { ok: true };
}

function entriesIn(object: object): unknown[] | undefined {
  if (Object.keys(object).some((key) => columnOf(key) === "email")) return [object];
  const lists = Object.values(object).filter(Array.isArray);
  return lists.length === 1 ? lists[0] : undefined;
}

function cellsOf(entry: unknown): [string, unknown][] | string {
  return isObject(entry) ? Object.entries(entry) : "It is not a JSON object.";
}

function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** The parser's own message is dropped, because it quotes the file, secrets and all. */
function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
