import { asSession } from "@/lib/accounts/lock";
import { recordTeamEvent } from "@/lib/audit/events";
import { takeAllowance } from "@/lib/platform/allowance";
import { DAY } from "@/lib/platform/clock";
import type { Context, Transaction } from "@/lib/platform/context";
import type { Team } from "@/lib/platform/generated/client";
import type { Outcome } from "@/lib/platform/outcome";
import { accepted, refused } from "@/lib/platform/outcome";
import { parseName } from "@/lib/platform/text";
import type { Session } from "@/lib/sessions/sessions";
import { randomBytes } from "node:crypto";
import { addMember } from "./members";
import type { Member } from "./roles";
import { asAdmin } from "./roles";

export async function createTeam(
  ctx: Context,
  session: Session,
  typedName: string,
): Promise<Outcome<"name-missing" | "name-too-long" | "too-many-teams" | "session-ended", { team: Team }>> {
  const named = parseName(typedName);
  if (!named.ok) return named;

  return asSession(ctx, session, async (tx, user) => {
    const allowed = await takeAllowance(tx, { name: `teams:${user.id}`, limit: 20, windowMs: DAY });
    if (!allowed.ok) return refused("too-many-teams", allowed);
    const team = await insertTeam(tx, named.name);
    await addMember(tx, team, user, "owner");
    await recordTeamEvent(tx, team, user, "team.created");
    return accepted({ team });
  });
}

export async function insertTeam(tx: Transaction, name: string): Promise<Team> {
  for (const slugs = slugsFor(name); ;) {
    const [team] = await tx.db.team.createManyAndReturn({
      data: { name, slug: slugs.next().value, createdAt: tx.clock() },
      skipDuplicates: true,
    });
    if (team) return team;
  }
}

/** Short names to try, the plainest first. */
export function* slugsFor(name: string): Generator<string, never> {
  const letters = name.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
  const plain =
    letters
      .replace(/[^a-z0-9]+/g, "-")
      .slice(0, 40)
      .replace(/^-|-$/g, "") || "team";
  // "/teams/new" is a page of its own.
  if (plain !== "new") yield plain;
  for (;;) yield `${plain}-${randomBytes(3).toString("hex")}`;
}

/** Its mandates, invitations, overrides and keys go with it. Its members keep their accounts. */
export function deleteTeam(ctx: Context, member: Member): Promise<Outcome<"role-too-low">> {
  return asAdmin(ctx, member, async (tx, { role, team }) => {
    if (role !== "owner") return refused("role-too-low");
    await tx.db.team.delete({ where: { id: team.id } });
    await recordTeamEvent(tx, team, null, "team.deleted");
    return accepted();
  });
}
