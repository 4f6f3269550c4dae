import type { KeyEncoding } from "@/lib/factors/totp/parse-key";
import type { Fields } from "@/lib/import/fields";
import type { SourceEntry } from "@/lib/import/rows";

/** What the operator said, for a reader. */
export interface Given {
  now: Date;
  /** This site's, if a database is being imported into. */
  host?: string;
  keyEncoding?: KeyEncoding;
  /** What to store before a hash, if the source's secret was given. Asking notes that it was taken for a pepper. */
  pepper(): string;
  /** The keys in the source's secret: one, or several as `id:key` on lines or between commas. It faults the row if there is none. */
  secretKeys(fields: Fields, what: string): string[];
}

/** The reader for one system's exports. */
export interface Source {
  title: string;
  /** Asked about each of a file's first rows. */
  recognises(fields: Fields): boolean;
  read(fields: Fields, given: Given): SourceEntry | undefined;
  /** Its columns that look as if they mattered, and don't. */
  harmless?: RegExp;
}

/** Tries each secret, with a cipher that throws for a wrong one. */
export function opened(fields: Fields, secrets: string[], decrypt: (secret: string) => Uint8Array): string | undefined {
  for (const secret of secrets) {
    try {
      return Buffer.from(decrypt(secret)).toString();
    } catch {
      continue;
    }
  }
  return secrets.length > 0
    ? fields.fault(
        "The source's secret does not open what is encrypted in this row.",
        "Check that the file behind --source-secret holds the secret alone, or each earlier one on a line of its own.",
      )
    : undefined;
}
