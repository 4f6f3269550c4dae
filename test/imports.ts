import { findSession } from "@/lib/sign-in/current-session";
import { signInWithPassword } from "@/lib/sign-in/password/password";
import { passChallenge } from "@/lib/sign-in/second-factor/challenge";
import { phoneCode, stepOf } from "./phone";

/** Texts or bytes as an import's files, named 1, 2 and so on. Anything else is written as JSON. */
export function filesOf(...contents) {
  return contents.map((content, index) => ({
    name: String(index + 1),
    load: async () =>
      Buffer.from(typeof content === "string" || Buffer.isBuffer(content) ? content : JSON.stringify(content)),
  }));
}

/** With the headers of the first row, as psql writes it. */
export function csvOf(...rows) {
  const headers = Object.keys(rows[0]);
  const cell = (value = "") => (/[",]/.test(value) ? `"${value.replaceAll('"', '""')}"` : value);
  return [headers, ...rows.map((row) => headers.map((header) => cell(row[header])))]
    .map((cells) => `${cells.join()}\n`)
    .join("");
}

/** What becomes of someone who signs in: a refusal's code, or the standing after the password and after a code of `key`. */
export async function signInResult(world, email: string, password: string, key?: string) {
  const first = await signInWithPassword(world.ctx, email, password);
  if (!first.ok) return first.code;
  const session = await findSession(world.ctx, first.token);
  if (session.standing !== "pending" || !key) return session.standing;
  const second = await passChallenge(world.ctx, session, {
    kind: "totp",
    value: phoneCode(key, stepOf(world.ctx.clock())),
  });
  return second.ok ? "challenged" : second.code;
}
