import type { Context } from "@/lib/platform/context";
import { containsSql, isSameText } from "@/lib/platform/database/search";
import type { Team } from "@/lib/platform/generated/client";
import type { Outcome } from "@/lib/platform/outcome";
import { accepted, refused } from "@/lib/platform/outcome";
import { firstFew } from "@/lib/platform/text/format";
import { words } from "@/lib/platform/text/typed";
import { sqltag } from "@prisma/client/runtime/client";

export type TeamNameRefusal = "team-unknown" | "team-unvouched";

/** Whether an operator made it, or stands behind it. */
function isVouchedFor({ verified, imported, managed }: Team): boolean {
  return verified || imported || managed;
}

/** Anyone can take a short name that is free, and so can the owner of a team that was vouched for under another. */
export function hasVouchedSlug(team: Team): boolean {
  return isVouchedFor(team) && team.formerSlugs.length === 0;
}

/** For a file that names a team: the one with its id, or else the one that has or had its short name. */
export async function teamInFile(ctx: Context, { id, slug }: { id?: string; slug: string }): Promise<Team | null> {
  return (id && (await ctx.db.team.findUnique({ where: { id } }))) || teamWithSlug(ctx, slug);
}

function teamWithSlug(ctx: Context, slug: string): Promise<Team | null> {
  return ctx.db.team.findFirst({ where: { OR: [{ slug }, { formerSlugs: { has: slug } }] } });
}

/** By a short name that it has or had, or by a displayed name that an operator stands behind: anyone can call a team anything. */
export async function teamNamed(ctx: Context, typed: string): Promise<Outcome<TeamNameRefusal, { team: Team }>> {
  const bySlug = await teamWithSlug(ctx, typed);
  if (bySlug) return accepted({ team: bySlug });
  const like = await ctx.db.$queryRaw<
    Team[]
  >`SELECT * FROM "Team" WHERE ${containsSql(sqltag`name`, typed)} ORDER BY slug`;
  const named = like.filter(({ name }) => isSameText(name, typed));
  const [team, ...others] = named.filter((each) => isVouchedFor(each) && each.vouchedName === null);
  if (team && others.length === 0) return accepted({ team });
  if (named.length === 0) return refused("team-unknown", { item: typed.slice(0, 100) });
  return refused("team-unvouched", { item: firstFew(named.map(({ slug }) => slug)) });
}

/** An entry may be several short names, with only spaces between them. All together may be one name that has a comma. */
export async function teamsNamed(
  ctx: Context,
  entries: string[],
): Promise<Outcome<TeamNameRefusal, { teams: Team[] }>> {
  const teams: Team[] = [];
  for (const entry of entries) {
    const slugs = [...new Set(words(entry))];
    const several = await ctx.db.team.findMany({ where: { slug: { in: slugs } } });
    const found = several.length < slugs.length ? await teamNamed(ctx, entry) : undefined;
    if (found && !found.ok) {
      const whole = await teamNamed(ctx, entries.join(", "));
      return whole.ok ? accepted({ teams: [whole.team] }) : found;
    }
    teams.push(...(found ? [found.team] : several));
  }
  return accepted({ teams });
}
