export const MOST_ROWS = 200_000;
export const LARGEST_FILE_MB = 128;
export const LARGEST_ROW = 2 ** 20;
export const DEEPEST = 20;

/** `row` is the line of the file, or the place in a list. */
export interface Position {
  file?: string;
  row?: number;
}

/** Why an import is refused. No cause repeats a secret. */
export interface Problem extends Position {
  cause: string;
  /** What the operator can do, where many rows share it. */
  mend?: string;
}

export type Checked<Value> = ({ ok: true } & Value) | { ok: false; problems: Problem[] };

export function rejected(cause: string, row?: number): { ok: false; problems: Problem[] } {
  return { ok: false, problems: [{ row, cause }] };
}

export const TOO_MANY_ROWS = `The file has more than ${MOST_ROWS.toLocaleString("en")} rows. Split it.`;
export const ROW_TOO_LARGE = "It is larger than 1 MB";
