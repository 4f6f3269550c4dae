import { isObject } from "@/lib/import/fields";
import type { Checked } from "@/lib/import/problems";
import { DEEPEST, rejected } from "@/lib/import/problems";
import type { Cells, TakeRow } from "@/lib/import/rows";
import { FAILSAFE_SCHEMA, load, YAMLException } from "js-yaml";
import { unescape } from "node:querystring";
import { linesOf } from "./lines";

// Two formats that only Authelia writes.

export const YAML_START = /^(users|totp_configurations|webauthn_\w+):\s/m;
const LINES_AT_ONCE = 5000;

/** Each entry is told the list that it stood in. Every value stays text, so a user named "off" or "007" keeps that name. */
export function readYaml(text: Buffer, take: TakeRow): Checked<object> {
  let row = 0;
  for (const { yaml, linesBefore } of inParts(text)) {
    let lists: unknown;
    try {
      lists = load(yaml, { schema: FAILSAFE_SCHEMA, maxDepth: DEEPEST, maxAliases: 0 });
    } catch (error) {
      if (!(error instanceof YAMLException)) throw error;
      return rejected(
        `The YAML can't be read here. Look at its indentation and quotes, and for a name given twice, an alias, or nesting over ${DEEPEST} deep.`,
        error.mark && linesBefore + error.mark.line + 1,
      );
    }
    for (const [list, entries] of Object.entries(isObject(lists) ? lists : {}))
      for (const [key, entry] of Object.entries(typeof entries === "object" ? (entries ?? {}) : {})) {
        const named: Cells = Array.isArray(entries) ? [] : [["username", key]];
        take(++row, isObject(entry) ? [["YAML list", list], ...named, ...Object.entries(entry)] : "It has no fields.");
      }
  }
  return { ok: true };
}

/** The parser takes twenty times a file's size in memory. So a long list is cut between entries, under its heading each time. */
function* inParts(text: Buffer): Generator<{ yaml: string; linesBefore: number }> {
  let [lines, linesBefore, heading]: [string[], number, string] = [[], 0, ""];
  let entryStart: string | undefined;
  for (const { line, row } of linesOf(text)) {
    const start = /^ *- |^ +(?=[^\s#])/.exec(line)?.[0];
    if (/^\w/.test(line)) [heading, entryStart] = [line, undefined];
    else if (start && start === (entryStart ??= start) && lines.length >= LINES_AT_ONCE) {
      yield { yaml: lines.join("\n"), linesBefore };
      [lines, linesBefore] = [[heading], row - 2];
    }
    lines.push(line);
  }
  yield { yaml: lines.join("\n"), linesBefore };
}

/** One otpauth address to a line, labelled ISSUER:USERNAME, and then a line that says how many there were. */
export function readAddresses(text: Buffer, take: TakeRow): Checked<object> {
  for (const { line, row, next } of linesOf(text)) {
    if (!line.trim() || line.startsWith("Successfully exported")) continue;
    const label = unescape(/^otpauth:\/\/\w+\/([^?]*)\?/.exec(line)?.[1] ?? "");
    const cells: Cells = [
      ["username", label.split(":").at(-1)],
      ["otpauth_uri", line],
    ];
    take(row, label ? cells : "It is not an otpauth address.", next > text.length ? "in-last-cell" : undefined);
  }
  return { ok: true };
}
