import { isEnabledSql } from "@/lib/accounts/disabled";
import { isBarredSql } from "@/lib/factors/budget";
import { isEnrolledSql } from "@/lib/factors/enrolled";
import type { Context } from "@/lib/platform/context";
import { type Page, literally, PAGE_SIZE, toPage } from "@/lib/platform/database/paging";
import { normalizeEmail } from "@/lib/platform/text/email";
import { type MandateKind, findMandate, meetsSql } from "@/lib/policy/mandates/mandates";
import { type Sql, empty, sqltag } from "@prisma/client/runtime/client";
import type { Role } from "../roles";

export const STATUSES = ["enrolled", "in-grace", "overdue", "locked", "not-enrolled", "disabled"] as const;
export type MemberStatus = (typeof STATUSES)[number];

export interface MemberRow {
  id: string;
  email: string;
  role: Role;
  joinedAt: Date;
  enrolled: boolean;
  status: MemberStatus;
  deadline: Date | null;
}

/** A deadline counts only if this team or the site set it. What other teams require is not this one's to see. */
function rowsSql(ctx: Context, teamId: string): Sql {
  const now = ctx.clock();
  return sqltag`
    SELECT u.id, u.email, own.role, own."joinedAt", ${isEnrolledSql("u")} AS enrolled, d.deadline,
      CASE WHEN NOT ${isEnabledSql("u")} THEN 'disabled'
           WHEN d.deadline <= ${now} THEN 'overdue' WHEN d.deadline IS NOT NULL THEN 'in-grace'
        WHEN NOT ${isEnrolledSql("u")} THEN 'not-enrolled' WHEN ${isBarredSql("u", now)} THEN 'locked' ELSE 'enrolled' END AS status
    FROM "Membership" own JOIN "User" u ON u.id = own."userId"
    CROSS JOIN LATERAL (
      SELECT min(greatest(m.since, CASE WHEN m."teamId" IS NULL THEN u."createdAt" ELSE own."graceFrom" END)
        + m."graceDays" * interval '1 day') AS deadline
      FROM mandates m WHERE ${isEnabledSql("u")} AND NOT ${meetsSql("u", sqltag`m.kind`)}
    ) d
    WHERE own."teamId" = ${teamId}`;
}

function withMandates(teamId: string): Sql {
  return sqltag`WITH mandates AS MATERIALIZED (SELECT * FROM "Mandate" WHERE "teamId" = ${teamId} OR "teamId" IS NULL)`;
}

export interface MemberFilter {
  term?: string;
  status?: string;
  /** Whatever their status, short of disabled. */
  enrolled?: boolean;
  userId?: string;
}

/** In alphabetical order. The cursor is the last address of the page before. */
export async function findMembers(
  ctx: Context,
  teamId: string,
  { term = "", status, enrolled, userId }: MemberFilter,
  cursor: string = "",
  size: number = PAGE_SIZE,
): Promise<Page<MemberRow>> {
  const rows = await ctx.db.$queryRaw<MemberRow[]>`
    ${withMandates(teamId)} SELECT * FROM (${rowsSql(ctx, teamId)}) r
    WHERE email LIKE ${`%${literally(normalizeEmail(term))}%`} AND email > ${cursor}
      ${status ? sqltag`AND status = ${status}` : empty} ${userId === undefined ? empty : sqltag`AND id = ${userId}`}
      ${enrolled === undefined ? empty : sqltag`AND enrolled = ${enrolled} AND status <> 'disabled'`}
    ORDER BY email LIMIT ${size + 1}`;
  return toPage(rows, (row) => row.email, size);
}

/** Disabled members appear only in `byStatus`. */
export interface Rollout {
  members: number;
  enrolled: number;
  byStatus: Partial<Record<MemberStatus, number>>;
}

export async function rolloutOf(ctx: Context, teamId: string): Promise<Rollout> {
  const groups = await ctx.db.$queryRaw<{ status: MemberStatus; members: number; enrolled: number }[]>`
    ${withMandates(teamId)} SELECT status, count(*)::int AS members, count(*) FILTER (WHERE enrolled)::int AS enrolled
    FROM (${rowsSql(ctx, teamId)}) r GROUP BY status`;
  const counted = groups.filter(({ status }) => status !== "disabled");
  const total = (column: "members" | "enrolled"): number => counted.reduce((sum, group) => sum + group[column], 0);
  const byStatus = Object.fromEntries(groups.map(({ status, members }) => [status, members]));
  return { members: total("members"), enrolled: total("enrolled"), byStatus };
}

/** Who a mandate with this grace would bind, and when: the count, and the nearest deadlines. */
export async function affectedBy(
  ctx: Context,
  teamId: string,
  kind: MandateKind,
  graceDays: number,
): Promise<{ count: number; first: { email: string; deadline: Date }[] }> {
  const since = (await findMandate(ctx, teamId, kind))?.since ?? ctx.clock();
  const first = await ctx.db.$queryRaw<{ email: string; deadline: Date; count: number }[]>`
    SELECT u.email, greatest(${since}::timestamp, own."graceFrom") + ${graceDays}::int * interval '1 day' AS deadline,
      (count(*) OVER ())::int AS count
    FROM "Membership" own JOIN "User" u ON u.id = own."userId"
    WHERE own."teamId" = ${teamId} AND ${isEnabledSql("u")} AND NOT ${meetsSql("u", sqltag`${kind}::text`)}
    ORDER BY deadline, email LIMIT ${PAGE_SIZE}`;
  return { count: first[0]?.count ?? 0, first };
}
