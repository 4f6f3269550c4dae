import { headerScore } from "@/lib/import/columns";
import type { Checked } from "@/lib/import/problems";
import { LARGEST_ROW, rejected, ROW_TOO_LARGE } from "@/lib/import/problems";
import type { TakeRow } from "@/lib/import/rows";
import { type CsvError, parse } from "csv-parse/sync";
import { linesOf } from "./lines";

const SEPARATORS = [",", ";", "\t", "|"];
const LINES_BEFORE_HEADER = 50;

/** Finds the header, past any title rows, and takes the separator from it. */
export function readCsv(text: Buffer, take: TakeRow): Checked<object> {
  const lines = [];
  for (const line of linesOf(text)) if (lines.push(line) === LINES_BEFORE_HEADER) break;
  const [found] = lines
    .flatMap(({ line, next }, index) =>
      SEPARATORS.map((delimiter) => ({ index, next, delimiter, headers: cellsOf(line, delimiter) })),
    )
    .map((candidate) => ({
      ...candidate,
      score: candidate.headers.some((cell) => /\S@\S|^\$\w+\$/.test(cell)) ? 0 : headerScore(candidate.headers),
    }))
    .sort((a, b) => b.score - a.score);
  if (!found?.score)
    return rejected("No header row names an e-mail column, as in: email,password_hash,totp_secret,team,role");
  const { index: skipped, next, delimiter, headers } = found;
  const stray = lines
    .slice(0, skipped)
    .findIndex(({ line }) => /\$(2[aby]|argon2(id|i|d))\$|pbkdf2\S*\$|[0-9a-f]{32}:/.test(line));
  if (stray >= 0) return rejected("This looks like a user, but stands above the header row.", stray + 1);

  const body = text.subarray(next);
  const endsOpen = !/["\n]/.test(text.toString("latin1", text.length - 1));
  try {
    parse(body, {
      ...lenient(delimiter),
      max_record_size: LARGEST_ROW,
      on_record(cells: string[], { lines: line, bytes }) {
        const row = line + skipped + 1;
        if (cells.every((cell) => !cell.trim()) || cells.join() === headers.join()) return null;
        const surplus = cells.slice(headers.length).some((cell) => cell.trim());
        const openEnd = cells.length < headers.length ? "cells-missing" : "in-last-cell";
        take(
          row,
          surplus
            ? `It has more cells than the header. A value with "${delimiter}" in it, such as an argon2 hash, must be in quotes.`
            : headers.map((header, at) => [header, cells[at]]),
          endsOpen && bytes === body.length ? openEnd : undefined,
        );
        return null;
      },
    });
    return { ok: true };
  } catch (error) {
    const { code, lines: line } = error as CsvError;
    if (!code?.startsWith("CSV_")) throw error;
    return rejected(
      code === "CSV_MAX_RECORD_SIZE"
        ? `${ROW_TOO_LARGE}, or a quotation mark before it is not closed.`
        : "A quotation mark on or before this row is not closed, or is followed by more text.",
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
