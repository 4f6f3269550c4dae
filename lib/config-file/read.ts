import { nearestTo } from "@/lib/platform/config/slips";
import { EVENT_ID, getScalarValue, load, parseEvents, YAMLException } from "js-yaml";
import type { z } from "zod";
import { type ConfigFile, configFile, KEYS } from "./schema";

export type Path = PropertyKey[];

/** No cause repeats a value, which may be a secret that was pasted in. */
export interface Problem {
  line?: number;
  cause: string;
}

export type Read = { ok: true; file: ConfigFile; lineOf(path: Path): number } | { ok: false; problems: Problem[] };

export function readConfigFile(typed: string): Read {
  const text = typed.replace(/\r\n?/g, "\n");
  let given: unknown;
  try {
    given = load(text, { maxAliases: 1000 });
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error;
    return {
      ok: false,
      problems: [
        { line: error.mark && error.mark.line + 1, cause: `This is not YAML that can be read: ${error.reason}.` },
      ],
    };
  }
  const lineOf = linesIn(text);
  const { data, error } = configFile.safeParse(given, { reportInput: true });
  if (data) return { ok: true, file: data, lineOf };
  const problems = error.issues.flatMap(problemsOf).map(({ path, cause }) => ({ line: lineOf(path), cause }));
  return { ok: false, problems: problems.sort((a, b) => a.line - b.line) };
}

function problemsOf(issue: z.core.$ZodIssue): { path: Path; cause: string }[] {
  const { path, message, input } = issue;
  if (issue.code === "unrecognized_keys")
    return issue.keys.map((key) => {
      const meant = nearestTo(key, KEYS[String(path[0] ?? "")] ?? []);
      const mend = /secret$/.test(key)
        ? " Put the secret into a variable, and name that under secret_env."
        : meant
          ? ` Did you mean ${meant}?`
          : "";
      return {
        path: [...path, key],
        cause: `There is no key “${key.slice(0, 60)}”${path.length > 0 ? ` under ${String(path[0])}` : ""}.${mend}`,
      };
    });
  const key = String(path.findLast((step) => typeof step === "string") ?? "The file");
  const subject = typeof path.at(-1) === "number" ? `Each entry of ${key}` : key;
  return [{ path, cause: `${subject} ${input === undefined ? "is missing" : message}.` }];
}

/** Gives the line of a key or an entry, or else of the nearest that it stands in. */
function linesIn(text: string): (path: Path) => number {
  const starts = new Map<string, number>();
  const open: { path: Path; isMap: boolean; count: number; key: string }[] = [];
  for (const event of parseEvents(text, {})) {
    if (event.type === EVENT_ID.POP) open.pop();
    if (event.type === EVENT_ID.POP || event.type === EVENT_ID.DOCUMENT) continue;
    const parent = open.at(-1);
    if (parent?.isMap && parent.count % 2 === 0)
      parent.key = event.type === EVENT_ID.SCALAR ? getScalarValue(text, event) : "";
    const path = parent ? [...parent.path, parent.isMap ? parent.key : parent.count] : [];
    const start =
      event.type === EVENT_ID.SCALAR
        ? event.valueStart
        : event.type === EVENT_ID.ALIAS
          ? event.anchorStart
          : event.start;
    if (start >= 0 && !starts.has(path.join("\n"))) starts.set(path.join("\n"), start);
    if (parent) parent.count++;
    if ("start" in event) open.push({ path, isMap: event.type === EVENT_ID.MAPPING, count: 0, key: "" });
  }
  return function lineOf(path: Path): number {
    const start = starts.get(path.join("\n"));
    return start === undefined && path.length > 0
      ? lineOf(path.slice(0, -1))
      : text.slice(0, start ?? 0).split("\n").length;
  };
}
