import fc from "fast-check";
import { posix } from "node:path";

const DOTS = [
  "..",
  "%2e%2e",
  ".%2E",
  "%252e%252e",
  "%c0%ae%c0%ae",
  "%EF%BC%8E%EF%BC%8E",
  "%E2%80%A5",
  "..;",
  "..%00",
  ".%09.",
  "..%20",
  "%u002e%u002e",
  ".",
];
const SLASHES = ["/", "/", "/", "//", "%2f", "%5C", "\\", "%252F", "%EF%BC%8F", ";/", "%3f/", "#/"];
const NAMES = ["open", "opened", "OPEN", "%6fpen", "secret", "a.css", "b%20c", ""];

/** Paths that begin at /open, and try to leave it. */
export const spellings = fc
  .tuple(
    fc.array(fc.tuple(fc.constantFrom(...SLASHES), fc.oneof(fc.constantFrom(...DOTS), fc.constantFrom(...NAMES))), {
      maxLength: 3,
    }),
    fc.constantFrom("", "/secret", "/secret", "?to=/../secret"),
  )
  .map(([steps, end]) => `/open${steps.flat().join("")}${end}`);

const decode = (path) =>
  Buffer.from(
    path
      .replace(/%(?:u00)?([\da-f]{2})/gi, (_, hex) => String.fromCharCode(parseInt(hex, 16)))
      .replaceAll("\xc0\xae", "."),
    "latin1",
  ).toString();

/** What servers have been known to do to a path. */
const HABITS = [
  decode,
  (path) => (path.includes("%") ? decode(path) : path),
  (path) => path.normalize("NFKC"),
  (path) => path.replaceAll("\\", "/"),
  (path) => path.replace(/;[^/]*/g, ""),
  (path) => path.replace(/[\0\t ]/g, ""),
  (path) => path.split(/[?#]/)[0],
];

/** Whether an app with any choice of those habits would serve something that is not below /open. */
export function leavesOpenPath(uri: string) {
  const readings = HABITS.reduce((paths, habit) => [...new Set([...paths, ...paths.map(habit)])], [uri.split("?")[0]]);
  return readings.some((path) => !/^\/open(\/|$)/.test(posix.normalize(path)));
}
