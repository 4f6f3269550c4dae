import { headerScore } from "@/lib/import/columns";
import { isObject, parsedJson } from "@/lib/import/fields";
import type { Checked } from "@/lib/import/problems";
import { LARGEST_ROW, MOST_ROWS, rejected, ROW_TOO_LARGE, TOO_MANY_ROWS } from "@/lib/import/problems";
import type { Cells, TakeRow } from "@/lib/import/rows";
import { holdsKey } from "@/lib/import/unread";
import { linesOf } from "./lines";

const INVALID =
  "The file is neither valid JSON nor JSON Lines. It may be cut off, or have a missing or surplus comma or bracket.";

/** An array of objects, an object with one such array in it, or one object to a line. */
export function readJson(text: Buffer, take: TakeRow): Checked<object> {
  const { outline, pieces } = cutUp(text);
  if (pieces.length > 2 * MOST_ROWS) return rejected(TOO_MANY_ROWS);
  const whole = outline && parsedJson(outline);
  if (whole === undefined) return readLines(text, take);
  if (isObject(whole) && headerScore(Object.keys(whole)) > 0) {
    take(1, cellsOf(text.toString()));
    return { ok: true };
  }

  const found = isObject(whole)
    ? entriesIn(whole)
    : Array.isArray(whole)
      ? { ok: true as const, entries: whole }
      : rejected(INVALID);
  if (!found.ok) return found;
  found.entries.forEach((entry: unknown, index) =>
    take(index + 1, cellsOf(isObject(entry) ? text.toString("utf8", ...(pieces[Number(entry.piece)] ?? [0, 0])) : "")),
  );
  return { ok: true };
}

function entriesIn(object: Record<string, unknown>): Checked<{ entries: unknown[] }> {
  // Keycloak's: a realm has many other lists, and perhaps no users. Federated users have no address in it.
  if (typeof object.realm === "string")
    return { ok: true, entries: [object.users, object.federatedUsers].filter(Array.isArray).flat() };
  if (object.PaginationToken || object.NextToken)
    return rejected("This is one page of a longer list. Export all of it, with no limit.");
  const [entries, ...others] = Object.values(object).filter(Array.isArray);
  if (!entries || others.length > 0)
    return rejected("The JSON must be an array of users, or an object with exactly one such array.");
  const beside = Object.entries(object).find(([name, value]) => isObject(value) && holdsKey(name, value));
  return beside
    ? rejected(
        `"${beside[0]}" stands beside the list of users, and holds what looks like a key. Move each key into its user, as totp_secret.`,
      )
    : { ok: true, entries };
}

function readLines(text: Buffer, take: TakeRow): Checked<object> {
  let first = true;
  for (const { line, row } of linesOf(text)) {
    if (!line.trim()) continue;
    if (first && !/^\{.*\}$/s.test(line.trim()) && line.length <= LARGEST_ROW) return rejected(INVALID);
    first = false;
    take(row, cellsOf(line));
  }
  return { ok: true };
}

function cellsOf(text: string): Cells | string {
  if (text.length > LARGEST_ROW) return `${ROW_TOO_LARGE}.`;
  const entry = parsedJson(text);
  return isObject(entry) ? Object.entries(entry) : "It is not a JSON object.";
}

/**
 * Finds the objects in a top-level list, or in a list right under a top-level object, and gives the text with
 * `{"piece":N}` in place of each. Parsed one at a time, a large file's users are never all in memory twice.
 * There is no outline where more follows the first value, as in JSON Lines.
 */
function cutUp(text: Buffer): { outline?: string; pieces: [start: number, end: number][] } {
  const [kept, pieces]: [string[], [number, number][]] = [[], []];
  const above: string[] = [];
  let [depth, start, copied, ended] = [0, -1, 0, false];
  for (let at = 0; at < text.length; at++) {
    const mark = String.fromCharCode(text[at] ?? 0);
    if (mark === '"') at = closingQuote(text, at);
    else if (mark === "{" || mark === "[") {
      // Past these bounds it is no list that could be read, and following it would only fill the memory.
      if (ended || above.length > LARGEST_ROW || pieces.length > 2 * MOST_ROWS) return { pieces };
      if (start < 0 && mark === "{" && depth <= 2 && above.at(-1) === "[") start = at;
      if (start < 0) above.push(mark);
      depth++;
    } else if (mark === "}" || mark === "]") {
      ended = --depth === 0;
      if (start < 0) above.pop();
      else if (depth === above.length) {
        kept.push(text.toString("utf8", copied, start), `{"piece":${pieces.length}}`);
        pieces.push([start, at + 1]);
        [start, copied] = [-1, at + 1];
      }
    }
  }
  return { outline: start < 0 ? kept.join("") + text.toString("utf8", copied) : undefined, pieces };
}

function closingQuote(text: Buffer, opening: number): number {
  const [quote, backslash] = [0x22, 0x5c];
  let at = opening + 1;
  while (at < text.length && text[at] !== quote) at += text[at] === backslash ? 2 : 1;
  return at;
}
