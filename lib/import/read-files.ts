import { BEFORE_HASHING } from "@/lib/accounts/passwords/imported";
import type { KeyEncoding } from "@/lib/factors/totp/parse-key";
import { randomUUID } from "node:crypto";
import type { Problem } from "./problems";
import type { FileOptions } from "./read-file";
import { readFile } from "./read-file";
import type { Row } from "./rows";
import type { Given } from "./sources/source";
import type { SourceName } from "./sources/sources";

/** Loaded when its turn comes, so that only one is in memory. */
export interface ImportFile {
  name: string;
  load(): Promise<Buffer>;
}

export interface ReadOptions extends FileOptions {
  keyEncoding?: KeyEncoding;
  host?: string;
  /** What the source encrypted its keys with, or added to its passwords. */
  secret?: string;
}

export interface FileSummary {
  file: string;
  source: SourceName;
  rows: number;
}

export interface Reading {
  rows: Row[];
  problems: Problem[];
  /** What to say of each row that has fewer cells than its header, should anything be wrong with it. */
  shortRows: Map<string, string>;
  files: FileSummary[];
  ignoredColumns: string[];
  pepper?: { id: string; value: string };
}

export async function readFiles(
  files: ImportFile[],
  now: Date,
  { secret, keyEncoding, host, ...options }: ReadOptions,
): Promise<Reading> {
  const reading: Reading = { rows: [], problems: [], shortRows: new Map(), files: [], ignoredColumns: [] };
  const secrets = keysIn(secret);
  let decrypts = false;
  const given: Given = {
    now,
    host,
    keyEncoding,
    pepper: () => (secret ? BEFORE_HASHING.pepper + (reading.pepper ??= { id: randomUUID(), value: secret }).id : ""),
    secretKeys(fields, what) {
      decrypts = true;
      if (!secret)
        fields.fault("It holds something encrypted.", `Put ${what}, in a file, and pass --source-secret FILE.`);
      return secrets;
    },
  };

  for (const { name, load } of files) {
    const { source, rows, problems, ignored, short = [] } = readFile(await load(), given, options);
    const file = files.length > 1 ? name : undefined;
    for (const row of rows) reading.rows.push(file ? Object.assign(row, { file }) : row);
    for (const problem of problems) reading.problems.push({ ...problem, file });
    for (const [row, cause] of short) reading.shortRows.set(`${file}:${row}`, cause);
    reading.files.push({ file: name, source, rows: rows.length });
    reading.ignoredColumns = [...new Set([...reading.ignoredColumns, ...ignored])];
  }

  const fault = (cause: string): void => void reading.problems.push({ cause });
  if (reading.rows.length + reading.problems.length === 0)
    fault(files.length > 1 ? "The files have no users." : "The file has no users.");
  if (reading.pepper && decrypts)
    fault(
      "The source's secret would be both a key for one file and a pepper for another. Import them apart, or pass --from.",
    );
  if (reading.pepper?.value.includes("\n"))
    fault("The source's secret is taken for a pepper here, and a pepper has one line.");
  return reading;
}

/** A cell that is missing shifts the others, so that is said first. Empty cells at the end may be left out. */
export function blameShortRows({ shortRows }: Reading, problems: Problem[]): Problem[] {
  return problems.map((problem) => {
    const short = shortRows.get(`${problem.file}:${problem.row}`);
    return short ? { ...problem, cause: `${short} Read from the left: ${problem.cause}` } : problem;
  });
}

/** The whole text comes first, since a single secret may have a comma or a colon in it. */
function keysIn(secret: string | undefined): string[] {
  const parts = [secret ?? "", ...(secret?.split("\n") ?? []), ...(secret?.split(/[\n,]/) ?? [])].map((part) =>
    part.trim(),
  );
  return [...new Set([secret ?? "", ...parts, ...parts.map((part) => part.replace(/^[\w-]+:/, ""))])].filter(Boolean);
}
