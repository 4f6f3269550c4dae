import { ENABLED } from "@/lib/accounts/disabled";
import { asSession } from "@/lib/accounts/lock";
import type { Session } from "@/lib/accounts/sessions/sessions";
import { recordTeamEvent } from "@/lib/platform/audit/events";
import { DAY } from "@/lib/platform/clock";
import type { Context, Transaction } from "@/lib/platform/context";
import type { Team } from "@/lib/platform/generated/client";
import { takeAllowance } from "@/lib/platform/limits/allowance";
import { queueMail } from "@/lib/platform/mail/queue";
import { type Outcome, accepted, refused } from "@/lib/platform/outcome";
import { parseName } from "@/lib/platform/text/typed";
import { teamDeletedMail } from "./mails";
import { addMember } from "./members";
import { type Member, asAdmin, checkRecoveriesSoon } from "./roles";
import { type SlugRefusal, parseSlug, slugsFor } from "./slugs";

export async function createTeam(
  ctx: Context,
  session: Session,
  typedName: string,
  typedSlug: string = "",
): Promise<
  Outcome<SlugRefusal | "name-missing" | "name-too-long" | "too-many-teams" | "session-ended", { team: Team }>
> {
  const named = parseName(typedName);
  if (!named.ok) return named;
  const chosen = typedSlug.trim() ? parseSlug(typedSlug) : undefined;
  if (chosen && !chosen.ok) return chosen;

  return asSession(ctx, session, async (tx, user) => {
    const allowed = await takeAllowance(tx, { name: `teams:${user.id}`, limit: 20, windowMs: DAY });
    if (!allowed.ok) return refused("too-many-teams", allowed);
    const team = await insertTeam(tx, named.name, chosen && [chosen.slug]);
    if (!team) return refused("slug-taken");
    await addMember(tx, team, user, "owner");
    await recordTeamEvent(tx, team, user, "team.created");
    return accepted({ team });
  });
}

/** Under the first of `slugs` that is free. */
export async function insertTeam(
  tx: Transaction,
  name: string,
  slugs: Iterable<string> = slugsFor(name),
): Promise<Team | undefined> {
  for (const slug of slugs) {
    if (await tx.db.team.count({ where: { formerSlugs: { has: slug } } })) continue;
    const [team] = await tx.db.team.createManyAndReturn({
      data: { name, slug, createdAt: tx.clock() },
      skipDuplicates: true,
    });
    if (team) return team;
  }
  return undefined;
}

/** Apps and keys know a team by its id, so only the addresses of its pages change. */
export async function setSlug(
  ctx: Context,
  member: Member,
  typed: string,
): Promise<Outcome<SlugRefusal | "role-too-low", { slug: string }>> {
  const chosen = parseSlug(typed);
  if (!chosen.ok) return chosen;
  const { slug } = chosen;
  return asAdmin(ctx, member, async (tx, { role, team }) => {
    if (role !== "owner") return refused("role-too-low");
    if (slug === team.slug) return chosen;
    if (await tx.db.team.count({ where: { id: { not: team.id }, OR: [{ slug }, { formerSlugs: { has: slug } }] } }))
      return refused("slug-taken");
    await tx.db.team.update({
      where: { id: team.id },
      data: { slug, formerSlugs: [team.slug, ...team.formerSlugs].slice(0, 10) },
    });
    await recordTeamEvent(tx, team, null, "team.short-name-changed", { from: team.slug, to: slug });
    return chosen;
  });
}

/** Its mandates, invitations, overrides and keys go with it. Its members keep their accounts. */
export function deleteTeam(ctx: Context, member: Member): Promise<Outcome<"role-too-low">> {
  return asAdmin(ctx, member, async (tx, { role, team }) => {
    if (role !== "owner") return refused("role-too-low");
    const others = await tx.db.user.findMany({
      where: { memberships: { some: { teamId: team.id } }, id: { not: member.userId }, ...ENABLED },
      select: { email: true },
    });
    await queueMail(
      tx,
      others.map(({ email }) => email),
      teamDeletedMail(tx.config, team),
      "bulk",
    );
    await tx.db.team.delete({ where: { id: team.id } });
    await checkRecoveriesSoon(tx);
    await recordTeamEvent(tx, team, null, "team.deleted");
    return accepted();
  });
}
