import { plainHeader } from "./columns";
import type { Cells } from "./rows";

const LONGEST_CELL = 4096;

/** A header as `plainHeader` gives it. */
type Name = string | RegExp;

export interface Cell {
  header: string;
  plain: string;
  /** Undefined for an empty one. */
  value: unknown;
  /** As the file has it. */
  raw: unknown;
}

/** One row, as a source's reader sees it. Whatever it does not take is judged afterwards by `judgeUnread`. */
export interface Fields {
  left: Cell[];
  has(name: Name): boolean;
  /** Whether any cell is text of this form. */
  holds(form: RegExp): boolean;
  take(name: Name): Cell[];
  text(name: Name): string | undefined;
  /** Text that a user can do without, so a cell that can't be read stops nothing. */
  label(name: Name): string | undefined;
  /** For each such column. A date counts as true, and an empty cell gives undefined. */
  flags(name: Name): (boolean | undefined)[];
  /** Puts the members of a nested object among the row's own cells. */
  open(name: Name): void;
  add(cells: Cells): void;
  fault(cause: string, mend?: string): undefined;
}

/** What the rows of one file share. */
export interface Sheet {
  /** Plain headers from --ignore-column. */
  dropped: Set<string>;
  ignored: Set<string>;
  plain: Map<string, string>;
  /** The code page is unknown, so only ASCII is certain. */
  guessed: boolean;
}

export function fieldsOf(cells: Cells, sheet: Sheet, fault: Fields["fault"]): Fields {
  const fits = (name: Name, { plain }: Cell): boolean => (typeof name === "string" ? name === plain : name.test(plain));
  const certain = (header: string, value: string): string | undefined =>
    sheet.guessed && /[^ -~]/.test(value)
      ? fault(
          `"${header}" has a character from a code page that the file does not name. Save it as UTF-8, or pass --encoding, such as windows-1252.`,
        )
      : value;
  const filled = (name: Name): Cell[] => fields.take(name).filter(({ value }) => value !== undefined);

  const fields: Fields = {
    left: [],
    fault,
    has: (name) => fields.left.some((cell) => fits(name, cell)),
    holds: (form) => fields.left.some(({ value }) => typeof value === "string" && form.test(value)),
    add(more) {
      for (const [header, raw] of more) {
        const plain = sheet.plain.get(header) ?? plainHeader(header);
        sheet.plain.set(header, plain);
        const value = (typeof raw === "string" ? cleanCell(raw) : raw) ?? undefined;
        if (!sheet.dropped.has(plain)) fields.left.push({ header, plain, value, raw });
        else if (value !== undefined) sheet.ignored.add(header);
      }
    },
    take(name) {
      const taken = fields.left.filter((cell) => fits(name, cell));
      if (taken.length > 0) fields.left = fields.left.filter((cell) => !taken.includes(cell));
      return taken.filter(
        ({ header, value }) =>
          typeof value !== "string" ||
          value.length <= LONGEST_CELL ||
          fault(`"${header}" has more than ${LONGEST_CELL} characters.`),
      );
    },
    text(name) {
      const [first, ...others] = filled(name);
      if (!first) return undefined;
      const { header, value } = first;
      const other = others.find((cell) => cell.value !== value);
      if (other)
        return fault(
          `"${header}" and "${other.header}" give the same thing, and differ. Pass --ignore-column for one.`,
        );
      if (typeof value !== "string") return fault(`"${header}" must be text.`);
      return certain(header, value);
    },
    label(name) {
      let label: string | undefined;
      for (const { header, value } of filled(name)) {
        if (label !== undefined || (typeof value !== "number" && typeof value !== "string"))
          sheet.ignored.add(`${header} (where it is not plain text, or is given twice)`);
        else label = certain(header, String(value));
      }
      return label;
    },
    flags: (name) =>
      fields
        .take(name)
        .map(({ header, value }) =>
          value === undefined
            ? undefined
            : (asFlag(value) ??
              fault(
                `"${header}" must be true, false or a date. Write it in English, or rename the column if it means something else.`,
              )),
        ),
    open(name) {
      for (const { header, value } of filled(name))
        if (isObject(value)) fields.add(Object.entries(value));
        else fault(`"${header}" must be an object.`);
    },
  };
  fields.add(cells);
  return fields;
}

export function asFlag(value: unknown): boolean | undefined {
  if (typeof value === "object") return undefined;
  const text = String(value);
  if (/^(false|f|no|n|off|0|0000-00-00.*|0001-01-01.*)$/i.test(text)) return false;
  return /^(true|t|yes|y|on|1|\d{5,}(\.\d+)?)$|^\d{1,4}[-./] ?\w{1,3}[-./] ?\d/i.test(text) || undefined;
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** The parser's own message is dropped, because it quotes the file, secrets and all. */
export function parsedJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Spreadsheets wrap text as ="…" to protect it, and database exports write NULL or \N for nothing. */
function cleanCell(cell: string): string | undefined {
  const text = cell
    .replace(/[\u200b\u200e\u200f\ufeff]/g, "")
    .trim()
    .replace(/^="(.*)"$/, "$1");
  return /^(NULL|null|\\N|)$/.test(text) ? undefined : text;
}
