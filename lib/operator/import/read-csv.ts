import { type CsvError, parse } from "csv-parse/sync";
import { type Column, columnOf } from "./columns";
import { type Checked, rejected } from "./problems";
import type { TakeRow } from "./rows";

const SEPARATORS = [",", ";", "\t", "|"];
const LINES_BEFORE_HEADER = 50;

/** Finds the header, past any title rows, and takes the separator from it. */
export function readCsv(text: string, take: TakeRow): Checked<object> {
  const lines = text.split("\n", LINES_BEFORE_HEADER);
  const candidates = lines.flatMap((line, index) =>
    SEPARATORS.map((delimiter) => ({ index, delimiter, headers: cellsOf(line, delimiter) })),
  );
  const has = (headers: string[], column: Column): boolean => headers.some((header) => columnOf(header) === column);
  const found = candidates.find(({ headers }) => has(headers, "email") && has(headers, "passwordHash"));
  if (!found)
    return rejected(
      "No header row names both an e-mail column and a password hash column, such as: email,password_hash,totp_secret,team,role",
    );
  const { index: skipped, delimiter, headers } = found;
  const stray = lines.slice(0, skipped).findIndex((line) => /\$(2[aby]|argon2(id|i|d))\$/.test(line));
  if (stray >= 0) return rejected("This looks like a user, but stands above the header row.", stray + 1);

  try {
    parse(text.slice(lines.slice(0, skipped + 1).join("\n").length + 1), {
      ...lenient(delimiter),
      on_record(cells: string[], { lines: line }) {
        const row = line + skipped + 1;
        if (cells.every((cell) => !cell.trim()) || cells.join() === headers.join()) return null;
        const surplus = cells.slice(headers.length).some((cell) => cell.trim());
        take(
          row,
          surplus
            ? `It has more cells than the header. A value with "${delimiter}" in it, such as an argon2 hash, must be in quotes.`
            : headers.map((header, at) => [header, cells[at]]),
        );
        return null;
      },
    });
    return { ok: true };
  } catch (error) {
    const { code, lines: line } = error as CsvError;
    if (!code?.startsWith("CSV_")) throw error;
    return rejected(
      "A quotation mark on or before this row is not closed, or is followed by more text.",
      Number(line) + skipped + 1,
    );
  }
}

function lenient(delimiter: string): { delimiter: string; relax_column_count: true; relax_quotes: true; ltrim: true } {
  return { delimiter, relax_column_count: true, relax_quotes: true, ltrim: true };
}

function cellsOf(line: string, delimiter: string): string[] {
  try {
    return parse(line.slice(0, 10_000), lenient(delimiter))[0] ?? [];
  } catch {
    return [];
  }
}
