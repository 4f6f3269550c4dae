export const MOST_ROWS = 200_000;
export const LARGEST_FILE_MB = 64;

/** Why an import is refused. `row` is the line of the file, or the place in a JSON array. No cause repeats a secret. */
export interface Problem {
  row?: number;
  cause: string;
}

export type Checked<Value> = ({ ok: true } & Value) | { ok: false; problems: Problem[] };

export function rejected(cause: string, row?: number): { ok: false; problems: Problem[] } {
  return { ok: false, problems: [{ row, cause }] };
}

export const TOO_MANY_ROWS = `The file has more than ${MOST_ROWS.toLocaleString("en")} rows. Split it.`;
