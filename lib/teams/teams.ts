import { active } from "@/lib/accounts/active";
import { asSession } from "@/lib/accounts/lock";
import type { Session } from "@/lib/accounts/sessions/sessions";
import { recordTeamEvent } from "@/lib/platform/audit/events";
import { DAY } from "@/lib/platform/clock";
import type { Context, Transaction } from "@/lib/platform/context";
import { checkAppAccessSoon, checkRecoveriesSoon } from "@/lib/platform/database/jobs";
import { writeTogether } from "@/lib/platform/database/writes";
import { runHook } from "@/lib/platform/extensions";
import type { Team, User } from "@/lib/platform/generated/client";
import { returnQuotaSql, takeQuota } from "@/lib/platform/limits/quota";
import { queueMail } from "@/lib/platform/mail/queue";
import { type Outcome, accepted, refused } from "@/lib/platform/outcome";
import { parseName } from "@/lib/platform/text/typed";
import { sitePolicy } from "@/lib/policy/site";
import { teamDeletedMail } from "./mails";
import { addMember } from "./members";
import { type Member, asAdmin } from "./roles";
import { type SlugRefusal, parseSlug, slugsFor } from "./slugs";

export type NewTeamRefusal = SlugRefusal | "name-missing" | "name-too-long";

export async function mayCreateTeams(ctx: Context, { operator }: { operator: boolean }): Promise<boolean> {
  return operator || !(await sitePolicy(ctx)).teamsByOperators;
}

/** An operator's team is verified from the start. */
export function createTeam(
  ctx: Context,
  session: Session,
  name: string,
  slug: string = "",
): Promise<Outcome<NewTeamRefusal | "teams-by-operators" | "too-many-teams" | "session-ended", { team: Team }>> {
  return asSession(ctx, session, async (tx, user) => {
    if (!(await mayCreateTeams(tx, user))) return refused("teams-by-operators");
    const quota = { name: `teams:${user.id}`, limit: 20, windowMs: DAY };
    const allowed = user.operator ? accepted() : await takeQuota(tx, quota);
    if (!allowed.ok) return refused("too-many-teams", allowed);
    const founded = await foundTeam(tx, user, { name, slug, verified: user.operator });
    if (!founded.ok) await writeTogether(tx, returnQuotaSql(quota));
    return founded;
  });
}

/** An empty `slug` is made from the name. With no owner, it is managed. */
export async function foundTeam(
  tx: Transaction,
  owner: User | null,
  { name, slug, verified }: Pick<Team, "name" | "slug" | "verified">,
): Promise<Outcome<NewTeamRefusal, { team: Team }>> {
  const named = parseName(name);
  if (!named.ok) return named;
  const chosen = slug.trim() ? parseSlug(slug) : undefined;
  if (chosen && !chosen.ok) return chosen;
  const team = await insertTeam(tx, named.name, chosen && [chosen.slug], { verified, managed: !owner });
  if (!team) return refused("slug-taken");
  if (owner) await addMember(tx, team, owner, "owner");
  await recordTeamEvent(tx, team, owner, "team.created");
  return accepted({ team });
}

/** Under the first of `slugs` that is free. */
export async function insertTeam(
  tx: Transaction,
  name: string,
  slugs: Iterable<string> = slugsFor(name),
  standing: Partial<
    Pick<Team, "id" | "verified" | "imported" | "managed" | "vouchedName" | "formerSlugs" | "sourceName" | "externalId">
  > = {},
): Promise<Team | undefined> {
  for (const slug of slugs) {
    if (await tx.db.team.count({ where: { formerSlugs: { has: slug } } })) continue;
    const [team] = await tx.db.team.createManyAndReturn({
      data: { name, slug, ...standing, createdAt: tx.clock() },
      skipDuplicates: true,
    });
    if (!team) continue;
    await runHook(tx, "teamCreated", [team]);
    return team;
  }
  return undefined;
}

/** What an operator vouched for was the old name, so an import goes on knowing the team by that one. */
export async function renameTeam(
  ctx: Context,
  member: Member,
  typed: string,
): Promise<Outcome<"name-missing" | "name-too-long" | "role-too-low" | "team-managed">> {
  const named = parseName(typed);
  if (!named.ok) return named;
  return asAdmin(ctx, member, (tx, { team }) => giveName(tx, team, named.name, team.vouchedName ?? team.name));
}

/** The caller holds the team's lock. */
export async function giveName(
  tx: Transaction,
  team: Team,
  name: string,
  vouchedName: string | null,
): Promise<Outcome<"team-managed">> {
  if (name === team.name) return accepted();
  if (team.sourceName) return refused("team-managed");
  const renamed = await tx.db.team.update({ where: { id: team.id }, data: { name, vouchedName } });
  await recordTeamEvent(tx, renamed, null, "team.renamed", { from: team.name, to: name });
  return accepted();
}

/** Apps and keys know a team by its id, so only the addresses of its pages change. */
export async function setSlug(
  ctx: Context,
  member: Member,
  typed: string,
): Promise<Outcome<SlugRefusal | "role-too-low", { slug: string }>> {
  const chosen = parseSlug(typed);
  if (!chosen.ok) return chosen;
  return asAdmin(ctx, member, async (tx, { role, team }) =>
    role === "owner" ? giveSlug(tx, team, chosen.slug) : refused("role-too-low"),
  );
}

/** The caller holds the team's lock. */
export async function giveSlug(
  tx: Transaction,
  team: Team,
  slug: string,
): Promise<Outcome<"slug-taken", { slug: string }>> {
  if (slug === team.slug) return accepted({ slug });
  if (await tx.db.team.count({ where: { id: { not: team.id }, OR: [{ slug }, { formerSlugs: { has: slug } }] } }))
    return refused("slug-taken");
  await tx.db.team.update({
    where: { id: team.id },
    data: { slug, formerSlugs: [team.slug, ...team.formerSlugs].slice(0, 10) },
  });
  await recordTeamEvent(tx, team, null, "team.short-name-changed", { from: team.slug, to: slug });
  return accepted({ slug });
}

export function deleteTeam(ctx: Context, member: Member): Promise<Outcome<"role-too-low" | "team-managed">> {
  return asAdmin(ctx, member, async (tx, { role, team, userId }) => {
    if (role !== "owner") return refused("role-too-low");
    return team.managed ? refused("team-managed") : dissolve(tx, team, userId);
  });
}

/** Its mandates, invitations, overrides and keys go with it. Its members keep their accounts, and all but `byUserId` are told. */
export async function dissolve(tx: Transaction, team: Team, byUserId?: string): Promise<{ ok: true }> {
  const others = await tx.db.user.findMany({
    where: { memberships: { some: { teamId: team.id } }, id: { not: byUserId }, ...active(tx) },
    select: { email: true },
  });
  await queueMail(
    tx,
    others.map(({ email }) => email),
    teamDeletedMail(team),
    { priority: "bulk" },
  );
  await runHook(tx, "teamDeleted", [team]);
  await tx.db.team.delete({ where: { id: team.id } });
  await checkRecoveriesSoon(tx);
  await checkAppAccessSoon(tx);
  await recordTeamEvent(tx, team, null, "team.deleted");
  return accepted();
}
