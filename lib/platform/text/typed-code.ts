const DIGIT = /\p{Nd}/u;

/** Undoes what keyboards and pasting do to a code: spaces, dashes, invisible marks, and digits of other scripts. */
export function cleanTypedCode(typed: string): string {
  return typed
    .normalize("NFKC")
    .replace(/[\s\p{Pd}\p{Cf}\u2212]/gu, "")
    .replace(/\p{Nd}/gu, asciiDigit);
}

/** Unicode keeps each script's digits in a run from 0 to 9, and some runs adjoin. */
function asciiDigit(digit: string): string {
  const point = digit.codePointAt(0) ?? 0;
  let first = point;
  while (DIGIT.test(String.fromCodePoint(first - 1))) first--;
  return String((point - first) % 10);
}
