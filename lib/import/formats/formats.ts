import type { Checked } from "@/lib/import/problems";
import { LARGEST_FILE_MB, rejected } from "@/lib/import/problems";
import type { TakeRow } from "@/lib/import/rows";
import { decodeText } from "@/lib/platform/text/decode";
import iconv from "iconv-lite";
import { isUtf8 } from "node:buffer";
import { gunzipSync } from "node:zlib";
import { readAddresses, readYaml, YAML_START } from "./authelia";
import { readCsv } from "./csv";
import { readJson } from "./json";

const [CR, LF] = [13, 10];

/**
 * Gives UTF-8 with plain line ends. It stays bytes, which as one string could take twice the memory.
 * In an unnamed code page only ASCII is certain. That is enough if the columns that are read hold nothing else.
 */
export function decodeFile(packed: Buffer, encoding: string | undefined): Checked<{ utf8: Buffer; guessed?: true }> {
  const unpacked = unpack(packed);
  if (!unpacked.ok) return unpacked;
  const { bytes } = unpacked;
  if (/^(PK\x03\x04|\xd0\xcf\x11\xe0)/.test(bytes.toString("latin1", 0, 4)))
    return rejected("This is a workbook or an archive. Save the sheet as CSV, or unpack it.");
  if (encoding)
    return iconv.encodingExists(encoding)
      ? { ok: true, utf8: tidied(Buffer.from(iconv.decode(bytes, encoding))) }
      : rejected("That --encoding is not known. Try one such as windows-1252 or shift_jis.");
  if (isUtf8(bytes) && !bytes.includes(0)) return { ok: true, utf8: tidied(bytes) };
  const text = decodeText(bytes);
  if (text !== undefined) return { ok: true, utf8: tidied(Buffer.from(text)) };
  return bytes.includes(0)
    ? rejected("The file is not text in UTF-8, UTF-16 or a code page. Save it as UTF-8.")
    : { ok: true, utf8: tidied(Buffer.from(bytes.toString("latin1"))), guessed: true };
}

/** In place. It also drops byte-order marks, and the Ctrl-Z that old tools end a file with. */
function tidied(bytes: Buffer): Buffer {
  const marks = /^\uFEFF*/.exec(bytes.toString("utf8", 0, 30))?.[0].length ?? 0;
  const text = bytes.subarray(3 * marks, bytes.at(-1) === 0x1a ? -1 : undefined);
  let length = 0;
  for (let at = 0; at < text.length; at++)
    if (text[at] !== CR || text[at + 1] !== LF) text[length++] = text[at] === CR ? LF : (text[at] ?? 0);
  return text.subarray(0, length);
}

function unpack(bytes: Buffer): Checked<{ bytes: Buffer }> {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return { ok: true, bytes };
  try {
    return { ok: true, bytes: gunzipSync(bytes, { maxOutputLength: LARGEST_FILE_MB * 2 ** 20 }) };
  } catch (error) {
    return rejected(
      error instanceof RangeError
        ? `Unpacked, the file is larger than ${LARGEST_FILE_MB} MB. Split it.`
        : "The gzip file is damaged or cut off.",
    );
  }
}

/** The format is told from the content, never from the name. */
export function readCells(text: Buffer, take: TakeRow): Checked<object> {
  const start = text.toString("utf8", 0, 20_000).trimStart();
  if (!start) return rejected("The file is empty.");
  if (start.startsWith("-----BEGIN PGP")) return rejected("The file is encrypted with PGP. Decrypt it first.");
  if (/^(\{|\[\s*[{\]"[])/.test(start)) return readJson(text, take);
  if (/^(\/\/|\/\*|#)/.test(start) && /(^|\*\/ *)(\[\s*)?\{\s*"/m.test(start))
    return rejected("The file starts with a comment, which JSON does not allow. Remove it.", 1);
  if (start.startsWith("otpauth://")) return readAddresses(text, take);
  return YAML_START.test(start) ? readYaml(text, take) : readCsv(text, take);
}
