/**
 * Decodes UTF-8, or UTF-16 as Windows saves it, with or without its mark. Undefined for anything else:
 * a legacy code page does not say which one it is.
 */
export function decodeText(bytes: Uint8Array): string | undefined {
  const [first, second] = bytes;
  const littleEndian = (first === 0xff && second === 0xfe) || (first !== 0 && second === 0);
  const bigEndian = (first === 0xfe && second === 0xff) || (first === 0 && second !== 0);
  try {
    const text = new TextDecoder(littleEndian ? "utf-16le" : bigEndian ? "utf-16be" : "utf-8", { fatal: true }).decode(
      bytes,
    );
    // A second mark comes from tools that add one without looking, and Ctrl-Z from old ones that end a file with it.
    return text.includes("\0") ? undefined : text.replace(/^\uFEFF+|\x1a$/g, "");
  } catch {
    return undefined;
  }
}
