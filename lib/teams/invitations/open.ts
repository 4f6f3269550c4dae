import { isActiveSql } from "@/lib/accounts/active";
import { peekLink } from "@/lib/accounts/links";
import { before, DAY } from "@/lib/platform/clock";
import type { Context } from "@/lib/platform/context";
import { selectRows } from "@/lib/platform/database/direct";
import { type Page, pageAt } from "@/lib/platform/database/paging";
import type { Invitation, Mandate, Team } from "@/lib/platform/generated/client";
import { inDateSql } from "@/lib/platform/period";
import { empty, type Sql, sqltag } from "@prisma/client/runtime/client";

export type OpenInvitation = Invitation & { team: (Team & { mandates: Mandate[] }) | null };

/** Whose invitations: a team's, an address's, or those that operators sent. */
type Whose = Sender | { email: string; id?: string; toTeams?: true };
type Sender = { teamId: string } | { byOperators: true };

export const INVITATION_MS = 7 * DAY;
/** How long one that has expired stays in its sender's list. */
const LISTED_MS = 30 * DAY;

/**
 * The invitations `i` that are in date, and whose sender `u` could still issue them. One to the site alone also needs an
 * address with no account. Any other is void: it admits and blocks nothing.
 */
export function openSql(ctx: Context): Sql {
  return sqltag`"Invitation" i LEFT JOIN "Membership" m USING ("adminTerm")
    LEFT JOIN "User" u ON u.id = coalesce(m."userId", i."operatorId")
    WHERE i."expiresAt" > ${ctx.clock()} AND ${isActiveSql("u", ctx.clock())} AND ${inDateSql("m", ctx.clock())}
      AND CASE WHEN i."adminTerm" IS NULL THEN u.operator IS NOT FALSE ELSE m.role = 'owner' OR (m.role = 'admin' AND i.role <> 'owner') END
      AND (i."teamId" IS NOT NULL OR NOT EXISTS (SELECT 1 FROM "User" WHERE email = i.email))`;
}

/** Newest first. */
export function openInvitations(ctx: Context, whose: Whose, cursor?: string): Promise<Page<OpenInvitation>> {
  return pageAt(cursor, async ({ skip, take }) => {
    const rows = await selectRows<{ id: string }>(
      ctx,
      sqltag`
      SELECT i.id FROM ${openSql(ctx)} AND ${whoseSql(whose)}
      ORDER BY i."expiresAt" DESC, i.email, i.id OFFSET ${skip} LIMIT ${take}`,
    );
    if (rows.length === 0) return [];
    const invitations = await ctx.db.invitation.findMany({
      where: { id: { in: rows.map(({ id }) => id) } },
      include: { team: { include: { mandates: true } } },
      orderBy: [{ expiresAt: "desc" }, { email: "asc" }, { id: "asc" }],
    });
    if ("email" in whose) for (const { team } of invitations) if (team) await shortenGrace(ctx, team, whose.email);
    return invitations;
  });
}

/** Someone who comes back has only what is left of their first grace, and must not be promised more. */
async function shortenGrace(
  ctx: Context,
  { id: teamId, mandates }: Team & { mandates: Mandate[] },
  email: string,
): Promise<void> {
  const former =
    mandates.length > 0 && (await ctx.db.formerMembership.findFirst({ where: { teamId, user: { email } } }));
  if (!former) return;
  for (const mandate of mandates) {
    const usedMs = Number(ctx.clock()) - Math.max(Number(mandate.since), Number(former.graceFrom));
    mandate.graceDays = Math.max(0, mandate.graceDays - Math.ceil(usedMs / DAY));
  }
}

export interface SentInvitation extends Pick<Invitation, "id" | "email" | "role" | "expiresAt"> {
  teamName: string | null;
  /** "void" is one whose sender can no longer invite. */
  state: "open" | "expired" | "void" | "bounced";
}

/** All that nobody has answered, for those who can send them again. Newest first. */
export function sentInvitations(ctx: Context, sender: Sender, cursor?: string): Promise<Page<SentInvitation>> {
  return pageAt(
    cursor,
    ({ skip, take }) => ctx.db.$queryRaw<SentInvitation[]>`
      SELECT i.id, i.email, i.role, i."expiresAt", t.name AS "teamName", CASE
        WHEN EXISTS (SELECT 1 FROM "QueuedMail" WHERE rejected AND recipient = i.email
          AND "createdAt" >= i."expiresAt" - ${INVITATION_MS} * interval '1 millisecond') THEN 'bounced'
        WHEN i."expiresAt" <= ${ctx.clock()} THEN 'expired'
        WHEN i.id IN (SELECT i.id FROM ${openSql(ctx)} AND ${whoseSql(sender)}) THEN 'open' ELSE 'void' END AS state
      FROM "Invitation" i LEFT JOIN "Team" t ON t.id = i."teamId"
      WHERE ${whoseSql(sender)} AND (t.id IS NOT NULL OR NOT EXISTS (SELECT 1 FROM "User" WHERE email = i.email))
      ORDER BY i."expiresAt" DESC, i.email, i.id OFFSET ${skip} LIMIT ${take}`,
  );
}

function whoseSql(whose: Whose): Sql {
  if ("teamId" in whose) return sqltag`i."teamId" = ${whose.teamId}`;
  if ("byOperators" in whose) return sqltag`i."adminTerm" IS NULL`;
  return sqltag`i.email = ${whose.email} ${whose.id === undefined ? empty : sqltag`AND i.id = ${whose.id}`}
    ${whose.toTeams ? sqltag`AND i."teamId" IS NOT NULL` : empty}`;
}

/** Whether an operator has invited this address, from the console, by command, or as a team's admin. */
export async function isInvitedByOperator(ctx: Context, email: string): Promise<boolean> {
  const rows = await ctx.db.$queryRaw<unknown[]>`
    SELECT 1 FROM ${openSql(ctx)} AND i.email = ${email} AND u.operator IS NOT FALSE LIMIT 1`;
  return rows.length > 0;
}

/** The open invitation behind a mailed link. Looking spends nothing. */
export async function invitationBehind(ctx: Context, token: string): Promise<OpenInvitation | undefined> {
  const link = await peekLink(ctx, "invitation", token);
  if (!link?.invitationId) return undefined;
  return (await openInvitations(ctx, { email: link.email, id: link.invitationId })).items[0];
}

export async function sweepInvitations(ctx: Context): Promise<void> {
  await ctx.db.invitation.deleteMany({ where: { expiresAt: { lte: before(ctx.clock(), LISTED_MS) } } });
}
