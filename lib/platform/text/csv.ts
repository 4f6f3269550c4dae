import { stringify } from "csv-stringify/sync";

type Cell = string | number | boolean | Date | null;

/** Quoting everything keeps a cell whole in spreadsheets that split at semicolons, where its second half could be a formula. */
export function csvLines(rows: Cell[][]): string {
  const asText = (cell: Cell): string => (cell instanceof Date ? cell.toISOString() : String(cell ?? ""));
  // Spreadsheets skip leading white space, and read the full-width signs as the plain ones.
  const defused = (text: string): string => (/^[\s\p{Cc}]|^[=+\-@＝＋－＠]/u.test(text) ? `'${text}` : text);
  return stringify(
    rows.map((row) => row.map((cell) => defused(asText(cell)))),
    { quoted: true, record_delimiter: "windows" },
  );
}

export type Columns<Item> = Record<string, (item: Item) => Cell>;

/** Page by page. The byte-order mark is what makes Excel read UTF-8. */
export async function* csvOf<Item>(
  columns: Columns<Item>,
  pages: AsyncIterable<Item[]> | Item[][],
): AsyncGenerator<string> {
  yield `\uFEFF${csvLines([Object.keys(columns)])}`;
  for await (const page of pages) yield csvLines(page.map((item) => Object.values(columns).map((read) => read(item))));
}
