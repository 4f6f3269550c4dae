import { decodeText } from "@/lib/platform/text/decode";
import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { SETTING_NAMES } from "./settings";
import { badSettings } from "./setup-error";

// Node's reader and dotenv skip what they cannot read, and cut what they misread, without a word. A lost DATABASE_URL
// means an empty embedded database, so this one reads a line as its author meant it or refuses it by number.

const ASSIGNMENT = /^\s*(?:export\s+)?([\w.-]+)\s*=(.*)$/;
const IS_PATH = /^DATA_DIR$|_FILE$|_COMMAND$/;
const IS_FREE_TEXT = /^(APP_NAME|MAIL_FROM)$/;
const END_OF_LINE = /^\s*(#.*)?$/;

interface EnvFile {
  values: Record<string, string>;
  warnings: string[];
}

export function readEnvFile(folder: string): EnvFile {
  const file = path.join(folder, ".env");
  if (!existsSync(file)) {
    const misnamed = [".env.txt", "env.txt"].find((name) => existsSync(path.join(folder, name)));
    return {
      values: {},
      warnings: misnamed
        ? [`${misnamed} is not read. Rename it to .env: Notepad adds .txt to a name that it does not know.`]
        : [],
    };
  }
  let bytes: Buffer;
  try {
    bytes = readFileSync(file);
  } catch (error) {
    throw badSettings([`.env can't be read (${(error as NodeJS.ErrnoException).code})`]);
  }
  return parseEnv(bytes);
}

export function parseEnv(bytes: Buffer): EnvFile {
  const text = decodeText(bytes);
  // In a code page that does not name itself, only ASCII is certain. That is enough for a comment.
  const lines = (text ?? bytes.toString("latin1").replace(/^\xef\xbb\xbf/, "")).split(/\r*\n|\r/);
  const read = new Map<string, { value: string; line: number }>();
  const [problems, warnings]: [string[], string[]] = [[], []];

  for (let index = 0; index < lines.length; index++) {
    const [line, number] = [lines[index] ?? "", index + 1];
    if (END_OF_LINE.test(line) && !line.includes("\0")) continue;
    const [, name, rest = ""] = ASSIGNMENT.exec(line) ?? [];
    const found = name
      ? valueOf(name, rest, lines.slice(index + 1))
      : { problem: "it is not NAME=value, and a comment starts with #" };
    const garbled =
      text === undefined && (line.includes("\0") || /[^\0-\x7f]/.test("value" in found ? found.value : line));
    if (garbled)
      problems.push(`.env line ${number}: it is not UTF-8 or UTF-16, or mixes the two. Save the file as UTF-8`);
    else if ("problem" in found) problems.push(`.env line ${number}: ${found.problem}`);
    else if (name) {
      const earlier = read.get(name);
      if (earlier && earlier.value !== found.value)
        warnings.push(`.env sets ${name} on line ${earlier.line} and again on line ${number}. The later one counts.`);
      read.set(name, { value: found.value, line: number });
      index += found.furtherLines ?? 0;
    }
  }
  if (problems.length > 0) throw badSettings(problems);
  return { values: Object.fromEntries([...read].map(([name, { value }]) => [name, value])), warnings };
}

type Found = { value: string; furtherLines?: number } | { problem: string };

function valueOf(name: string, rest: string, following: string[]): Found {
  const text = rest.trim();
  const found = /^["'`]/.test(text) ? quoted(name, text, following) : bare(name, rest);
  if ("problem" in found || !SETTING_NAMES.includes(name) || name.endsWith("_COMMAND") || text.startsWith("'"))
    return found;
  const variable = IS_PATH.test(name) ? /\$\{?\w|%\w+%/ : /\$\{\w+\}|\$\(/;
  if (variable.test(found.value))
    return {
      problem: `${name} refers to a variable, and none is filled in. Write the value out, or put it in single quotes if it is meant as it stands`,
    };
  return /\p{Cf}/u.test(found.value) && !IS_FREE_TEXT.test(name)
    ? { problem: `${name} has an invisible character in it, perhaps from pasting. Type it again` }
    : found;
}

function bare(name: string, rest: string): Found {
  const [, value = "", comment = ""] = /^([^#]*)(.*)$/.exec(rest) ?? [];
  if (/^\s*[“”‘’„«]/.test(value) && /[“”‘’»]\s*(<.*>\s*)?$/.test(value))
    return { problem: `${name} is in typographic quotes. Use straight ones` };
  // "a#b" may be a password, and "Team #1" a name.
  const isComment = /\s$/.test(value) && (!/^#\S/.test(comment) || (value.trim() !== "" && !IS_FREE_TEXT.test(name)));
  if (comment && !isComment)
    return {
      problem: `${name} has a # that may start a comment or belong to the value. Put the value in quotes, or a space on each side of the #`,
    };
  return { value: value.trim() };
}

function quoted(name: string, text: string, following: string[]): Found {
  const quote = text.charAt(0);
  const [, sender] = /^("[^"]*"\s*<[^<>]*>)\s*(#.*)?$/.exec(text) ?? [];
  if (sender) return { value: sender };

  const all = [text.slice(1), ...following].join("\n");
  const plain = new RegExp(`^([^${quote}]*)${quote}(.*)`).exec(all);
  const escaped = quote === '"' ? /^((?:[^"\\]|\\[^])*)"(.*)/.exec(all) : null;
  const [, inside] = [plain, escaped].find((match) => match && END_OF_LINE.test(match[2] ?? "")) ?? [];
  if (inside === undefined || /\n\s*(export\s+)?[A-Z][A-Z\d_]*\s*=/.test(inside))
    return { problem: `the quote after ${name}= is not closed, or is followed by more text` };
  // In a Windows path, \n is a backslash and a letter.
  const value =
    quote === '"' ? inside.replaceAll('\\"', '"').replaceAll("\\n", IS_PATH.test(name) ? "\\n" : "\n") : inside;
  return { value, furtherLines: inside.split("\n").length - 1 };
}
