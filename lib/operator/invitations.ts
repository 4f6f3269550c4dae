import { holdActor, lockOperators } from "@/lib/accounts/lock";
import { nameAndAddress } from "@/lib/accounts/names";
import { unnamedOperator } from "@/lib/platform/audit/origin";
import { type Context, transaction, type Transaction } from "@/lib/platform/context";
import type { Invitation, Team } from "@/lib/platform/generated/client";
import { accepted, type Outcome, type Refusal, refused } from "@/lib/platform/outcome";
import {
  type Invited,
  type InviteeRefusal,
  issueInvitations,
  parseInvitees,
  withdraw,
} from "@/lib/teams/invitations/send";
import { isRole, lockTeam } from "@/lib/teams/roles";

/** Whatever the sign-up rule says. With a team's short name, they join that team too. */
export async function inviteAsOperator(
  ctx: Context,
  pasted: string,
  { team: slug, role = "member" }: { team?: string; role?: string } = {},
): Promise<Outcome<InviteeRefusal | "team-unknown" | "role-unknown" | "session-ended", Invited>> {
  const list = parseInvitees(pasted);
  if (!list.ok) return list;
  if (!isRole(role)) return refused("role-unknown");
  return transaction(ctx, async (tx) => {
    if (!(await holdActor(tx))) return refused("session-ended");
    const seen = slug ? await tx.db.team.findUnique({ where: { slug } }) : null;
    await lockFor(tx, seen?.id);
    const team = seen && (await tx.db.team.findUnique({ where: { id: seen.id } }));
    if (slug && !team) return refused("team-unknown", { item: slug.slice(0, 100) });
    return accepted(await issue(tx, team, list.emails, role));
  });
}

export function resendAsOperator(
  ctx: Context,
  id: string,
): Promise<Outcome<"invitation-gone" | "session-ended", Invited>> {
  return onInvitation(ctx, id, async (tx, { team, email, role }) => accepted(await issue(tx, team, [email], role)));
}

export function withdrawAsOperator(ctx: Context, id: string): Promise<Outcome<"invitation-gone" | "session-ended">> {
  return onInvitation(ctx, id, async (tx, invitation) => {
    await withdraw(tx, [invitation]);
    return accepted();
  });
}

function onInvitation<Result>(
  ctx: Context,
  id: string,
  work: (tx: Transaction, invitation: Invitation & { team: Team | null }) => Promise<Result>,
): Promise<Result | Refusal<"invitation-gone" | "session-ended">> {
  return transaction(ctx, async (tx) => {
    if (!(await holdActor(tx))) return refused("session-ended");
    await lockFor(tx, (await tx.db.invitation.findUnique({ where: { id } }))?.teamId);
    const invitation = await tx.db.invitation.findUnique({ where: { id }, include: { team: true } });
    return invitation ? work(tx, invitation) : refused("invitation-gone");
  });
}

async function issue(tx: Transaction, team: Team | null, emails: string[], role: string): Promise<Invited> {
  const operator =
    tx.actor?.kind === "person" ? await tx.db.user.findUniqueOrThrow({ where: { id: tx.actor.user.id } }) : null;
  const invitedBy = operator ? nameAndAddress(operator) : unnamedOperator(tx.config);
  const terms = { role, invitedBy, adminTerm: null, operatorId: operator?.id ?? null };
  return issueInvitations(tx, team, emails, terms, operator?.id ?? "command");
}

/** Invitations to one team change in turn, and so do those to no team. */
function lockFor(tx: Transaction, teamId: string | null | undefined): Promise<void> {
  return teamId ? lockTeam(tx, teamId) : lockOperators(tx);
}
