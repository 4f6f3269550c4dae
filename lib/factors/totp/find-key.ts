import { parseKeyFields, parseTotpKey, unreadable } from "./parse-key";

/** What libraries and secrets managers call a key's parameters. */
const PARAMETERS = {
  digits: /^(digits|numdigits|codelength|length)$/,
  period: /^(period|periodseconds|step|timestep|interval)$/,
  algorithm: /^(algorithm|algo|alg|digest|hash)$/,
  type: /^type$/,
  counter: /^counter$/,
};

/** Secrets managers add quotes and line ends, wrap a value in JSON, or keep the address on one line of an entry. */
export function findTotpKey(text: string): ReturnType<typeof parseTotpKey> {
  const given = new Map<string, string>();
  const values: string[] = [];
  for (const [name, value] of leavesOf("", text)) {
    const plain = name
      .toLowerCase()
      .replace(/[^a-z]/g, "")
      .replace(/^t?otp/, "");
    const parameter = Object.entries(PARAMETERS).find(([, spelling]) => spelling.test(plain))?.[0];
    if (parameter && (given.get(parameter) ?? String(value)) !== String(value))
      return unreadable(`it gives ${parameter} twice`);
    if (parameter) given.set(parameter, String(value));
    else if (typeof value === "string") values.push(...value.split(/[\r\n]+/));
  }
  const lines = values.map((line) => line.trim().replace(/^(["'])(.*)\1$/, "$2")).filter(Boolean);
  const uris = new Set(lines.flatMap((line) => /otpauth[\w-]*:\/\/.*/i.exec(line)?.[0].replace(/["']$/, "") ?? []));
  const [key = "", ...others] = uris.size > 0 ? uris : lines;
  if (others.length > 0) return unreadable("it holds several values; pass on only the one with the key");
  if (uris.size > 0) return parseTotpKey(key);
  const type = given.get("type") ?? (Number(given.get("counter")) > 0 ? "hotp" : "totp");
  return /totp|time/i.test(type) ? parseKeyFields(given.set("secret", key)) : unreadable("it is not a time-based key");
}

/** The strings and numbers within JSON, however deep, under their names; or else the text itself. */
function leavesOf(name: string, value: unknown): [string, string | number][] {
  if (typeof value === "number") return [[name, value]];
  if (typeof value !== "string")
    return typeof value === "object" && value ? Object.entries(value).flatMap((entry) => leavesOf(...entry)) : [];
  try {
    return /^\s*["[{]/.test(value) ? leavesOf(name, JSON.parse(value)) : [[name, value]];
  } catch {
    return [[name, value]];
  }
}
