import { LARGEST_ROW } from "@/lib/import/problems";

/** Each line with its number, and the place where the next begins. One that is too large to be a row is cut just past that size. */
export function* linesOf(text: Buffer): Generator<{ line: string; row: number; next: number }> {
  for (let [start, row] = [0, 1]; start < text.length; row++) {
    const found = text.indexOf("\n", start);
    const end = found < 0 ? text.length : found;
    yield { line: text.toString("utf8", start, Math.min(end, start + 4 * LARGEST_ROW + 1)), row, next: end + 1 };
    start = end + 1;
  }
}
