import type { Context } from "@/lib/platform/context";
import { type Alias, column } from "@/lib/platform/database/alias";
import { containsSql } from "@/lib/platform/database/search";
import { accepted, type Outcome, refused } from "@/lib/platform/outcome";
import { normalizeEmail } from "@/lib/platform/text/email";
import { isOver, LONGEST_NAME, oneLine } from "@/lib/platform/text/typed";
import { join, type Sql, sqltag } from "@prisma/client/runtime/client";

/** What someone is called. No access may rest on it: they edit it freely. */
export function nameOf({ name, email }: { name: string | null; email: string }): string {
  return name ?? email.slice(0, email.lastIndexOf("@"));
}

/** `nameOf` for a statement. */
export function nameSql(user: Alias): Sql {
  return sqltag`coalesce(${column(user, "name")}, split_part(${column(user, "email")}, '@', 1))`;
}

/** For a reader who has to judge who it is. Anyone can take any name, so the address always goes with it. */
export function nameAndAddress({ name, email }: { name: string | null; email: string }): string {
  return name ? `${name} (${email})` : email;
}

/** An empty name is none. */
export function parseOptionalName(typed: string): Outcome<"name-too-long", { name: string | null }> {
  const name = oneLine(typed) || null;
  return name && isOver(name, LONGEST_NAME) ? refused("name-too-long") : accepted({ name });
}

/** The columns for a name that was typed whole. Its earlier parts would no longer be true. */
export function wholeName(name: string | null): { name: string | null; givenName: null; familyName: null } {
  return { name, givenName: null, familyName: null };
}

/** The condition that someone's name, username or address contains what was searched for. */
export function matchesSql(user: Alias, term: string): Sql {
  if (!term) return sqltag`true`;
  // An international domain is stored in its ASCII form.
  return sqltag`(strpos(${column(user, "email")}, ${normalizeEmail(term)}) > 0
    OR ${join(
      (["email", "name", "username"] as const).map((name) => containsSql(column(user, name), term)),
      " OR ",
    )})`;
}

/** The first thousand accounts that match, among a team's members if one is given. */
export async function idsMatching(ctx: Context, term: string, teamId?: string): Promise<string[]> {
  const among = teamId ? sqltag`id IN (SELECT "userId" FROM "Membership" WHERE "teamId" = ${teamId})` : sqltag`true`;
  const rows = await ctx.db.$queryRaw<{ id: string }[]>`
    SELECT id FROM "User" u WHERE ${among} AND ${matchesSql("u", term)} ORDER BY email LIMIT 1000`;
  return rows.map(({ id }) => id);
}
