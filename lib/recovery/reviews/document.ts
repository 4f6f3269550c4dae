import { accepted, refused, type Outcome } from "@/lib/platform/outcome";

export const LARGEST_DOCUMENT_MB = 10;

export type DocumentRefusal = "document-missing" | "document-too-large" | "document-wrong-type";

/** Judges by content. A file's name and the type that the browser claims for it count for nothing. */
export function documentType(bytes: Uint8Array): Outcome<DocumentRefusal, { type: string }> {
  if (bytes.length === 0) return refused("document-missing");
  if (bytes.length > LARGEST_DOCUMENT_MB * 2 ** 20) return refused("document-too-large");

  const start = Buffer.from(bytes.subarray(0, 32)).toString("latin1");
  if (start.startsWith("\xff\xd8\xff")) return accepted({ type: "image/jpeg" });
  if (start.startsWith("\x89PNG\r\n\x1a\n")) return accepted({ type: "image/png" });
  // Some scanners put a byte-order mark or blank lines first, and PDF readers forgive that.
  if (/^(\xef\xbb\xbf)?\s*%PDF-\d/.test(start)) return accepted({ type: "application/pdf" });
  return refused("document-wrong-type");
}
