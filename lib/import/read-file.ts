import { plural } from "@/lib/platform/text/format";
import { COLUMNS, plainHeader } from "./columns";
import type { Fields, Sheet } from "./fields";
import { fieldsOf } from "./fields";
import { decodeFile, readCells } from "./formats/formats";
import type { PackedKey } from "./packed-keys";
import { unpackKey } from "./packed-keys";
import type { Problem } from "./problems";
import { MOST_ROWS, TOO_MANY_ROWS } from "./problems";
import type { Cells, OpenEnd, Row, SourceEntry } from "./rows";
import type { Given } from "./sources/source";
import type { SourceName } from "./sources/sources";
import { SOURCES } from "./sources/sources";
import { holdsKey, judgeUnread } from "./unread";

/** How many rows are looked at to tell the source. The first may be someone with neither password nor key. */
const SAMPLE = 500;
/** The lengths in bytes that systems give their keys. */
const USUAL_KEY_SIZES = [10, 16, 20, 32, 64];

const TOO_MANY = new Error(TOO_MANY_ROWS);

export interface FileOptions {
  from?: SourceName;
  encoding?: string;
  ignoreColumns?: string[];
}

export interface ReadFile {
  source: SourceName;
  rows: Row[];
  problems: Problem[];
  ignored: string[];
  short?: [row: number, cause: string][];
}

/** Turns the bytes of one file into rows, through the reader of the source that it is from. */
export function readFile(bytes: Buffer, given: Given, { from, encoding, ignoreColumns = [] }: FileOptions): ReadFile {
  const decoded = decodeFile(bytes, encoding);
  if (!decoded.ok) return { source: from ?? "plain", rows: [], problems: decoded.problems, ignored: [] };
  const sheet: Sheet = {
    dropped: new Set(ignoreColumns.map(plainHeader)),
    ignored: new Set(),
    plain: new Map(),
    guessed: Boolean(decoded.guessed),
  };
  const [rows, problems]: [Row[], Problem[]] = [[], []];
  const waiting: [number, Cells, OpenEnd | undefined][] = [];
  const short: NonNullable<ReadFile["short"]> = [];
  let [source, count] = [from, 0];

  /** Reads the rows that have been waiting for the source to be known. */
  function catchUp(): SourceName {
    const name = (source ??= recognise(waiting.map(([, cells]) => fieldsOf(cells, sheet, () => undefined))));
    for (const [row, cells, openEnd] of waiting.splice(0)) {
      const faults = problems.length;
      const present = cells.findLastIndex(([, value]) => value !== undefined) + 1;
      const isShort = Boolean(cells[present]?.[0]);
      if (isShort) short.push([row, `It has ${plural(present, "cell")}, and the header ${cells.length}.`]);
      const fields = fieldsOf(cells, sheet, (cause, mend) => void problems.push({ row, cause, mend }));
      const entry = SOURCES[name].read(fields, given);
      if (!entry) continue;
      judgeUnread(fields, sheet, SOURCES[name].harmless);
      if (isShort && showsSecret(entry)) fields.fault("A key or a hash would be taken for a name.");
      if (openEnd && seemsCutOff(entry, cells, rows, openEnd === "cells-missing" && name !== "plain"))
        fields.fault(
          "The file stops here with no line break, and seems cut off. Export it again, or add the line break if this row is whole.",
        );
      if (problems.length === faults) rows.push(compact({ ...entry, id: entry.id && `${name}:${entry.id}`, row }));
    }
    return name;
  }

  try {
    const outcome = readCells(decoded.utf8, (row, cells, openEnd) => {
      if (++count > MOST_ROWS) throw TOO_MANY;
      if (typeof cells === "string") problems.push({ row, cause: cells });
      else if (waiting.push([row, cells, openEnd]) >= SAMPLE) catchUp();
    });
    return {
      source: catchUp(),
      rows,
      problems: outcome.ok ? problems : [...problems, ...outcome.problems],
      ignored: [...sheet.ignored],
      short,
    };
  } catch (error) {
    if (error !== TOO_MANY) throw error;
    return { source: source ?? "plain", rows: [], problems: [{ cause: TOO_MANY_ROWS }], ignored: [] };
  }
}

function recognise(sample: Fields[]): SourceName {
  return (
    (Object.keys(SOURCES) as SourceName[]).find((name) => sample.some((fields) => SOURCES[name].recognises(fields))) ??
    "plain"
  );
}

/** A missing cell shifts the later ones to the left, where a name takes anything. */
function showsSecret({ name, username, givenName, familyName, team }: SourceEntry): boolean {
  return [name, username, givenName, familyName, team].some(
    (text) => text && (holdsKey("", text) || /\$.+\$/.test(text)),
  );
}

/** The start of a key is a key too, so only its length can show that the end is missing. */
function seemsCutOff({ keys }: SourceEntry, cells: Cells, earlier: Row[], lacksCells: boolean): boolean {
  const [header = ""] = cells.findLast(([, value]) => value !== undefined) ?? [];
  const sizeOf = (key: PackedKey): number => unpackKey(key).secret.length;
  const size = keys?.map(sizeOf)[0];
  if (lacksCells || !size || !(COLUMNS.totp.test(plainHeader(header)) || plainHeader(header) === "key"))
    return lacksCells;
  const others = earlier.flatMap((row) => row.keys?.map(sizeOf) ?? []);
  if (others.includes(size)) return false;
  return (
    !USUAL_KEY_SIZES.includes(size) ||
    (others.length > 1 && others.every((other) => other === others[0] && other > size))
  );
}

/** There may be 200,000. Through JSON a row loses its empty fields, and its texts let go of the larger ones that they were cut from. */
function compact(row: Row): Row {
  return JSON.parse(
    JSON.stringify(row, (_, value: unknown) => ((Array.isArray(value) ? value.length : value) ? value : undefined)),
  );
}
