import { isEnrolled, isEnrolledSql } from "@/lib/factors/enrolled";
import { passkey } from "@/lib/factors/passkeys/factor";
import { after, DAY } from "@/lib/platform/clock";
import type { Context, Transaction } from "@/lib/platform/context";
import { type Alias, column } from "@/lib/platform/database/alias";
import { addJob, checkAppAccessSoon } from "@/lib/platform/database/jobs";
import type { Mandate, User } from "@/lib/platform/generated/client";
import { inDateSql } from "@/lib/platform/period";
import { type Sql, sqltag } from "@prisma/client/runtime/client";

export type MandateKind = "2fa" | "passkey";

export const USUAL_GRACE_DAYS = 14;
export const LONGEST_GRACE_DAYS = 365;

/** How long after its deadline a managed account with no factor can still be claimed with its first step alone. */
const DORMANT_AFTER_DAYS = 30;

export function isDormant(account: { managed: boolean; enrolled: boolean; deadline: Date | null }, now: Date): boolean {
  const { managed, enrolled, deadline } = account;
  return managed && !enrolled && deadline !== null && after(deadline, DORMANT_AFTER_DAYS * DAY) <= now;
}

export async function isAccountDormant(ctx: Context, { id, managed }: User): Promise<boolean> {
  const [nearest] = managed ? await mandatesOf(ctx, id, "unmet") : [];
  return nearest !== undefined && isDormant({ managed, enrolled: await isEnrolled(ctx, id), ...nearest }, ctx.clock());
}

/** Call it before a membership ends. A move to another team would otherwise give whoever has the password a new grace. */
export async function stayDormant(tx: Transaction, user: User): Promise<void> {
  if (user.mustEnrolSince || !(await isAccountDormant(tx, user))) return;
  const [nearest] = await mandatesOf(tx, user.id, "unmet");
  await tx.db.user.update({ where: { id: user.id }, data: { mustEnrolSince: nearest?.deadline } });
}

export interface UsersMandate {
  kind: MandateKind;
  /** Null for the site's, and for the duty that an import lays on someone whose factor did not come along. */
  teamId: string | null;
  teamName: string | null;
  deadline: Date;
}

/** Someone's grace runs from the mandate's start, their own arrival or their first day, whichever is last. */
export function deadlineSql(user: Alias, since: Sql, arrived: Sql, graceDays: Sql): Sql {
  return sqltag`greatest(${since}, ${arrived}, ${column(user, "startsAt")}) + ${graceDays} * interval '1 day'`;
}

/** When a member arrived in their team, for `deadlineSql`. */
export function arrivedSql(member: Alias): Sql {
  return sqltag`greatest(${column(member, "graceFrom")}, ${column(member, "startsAt")})`;
}

/** Every mandate over the user, with the deadline that it sets them. */
function mandatesSql(user: Alias, now: Date): Sql {
  const deadline = (arrived: Sql): Sql => deadlineSql(user, sqltag`since`, arrived, sqltag`"graceDays"`);
  return sqltag`
    SELECT kind, "teamId", ${deadline(arrivedSql("membership"))} AS deadline
    FROM "Membership" membership JOIN "Mandate" USING ("teamId")
    WHERE "userId" = ${column(user, "id")} AND ${inDateSql("membership", now)}
    UNION ALL
    SELECT kind, NULL, ${deadline(column(user, "createdAt"))}
    FROM "Mandate" WHERE "teamId" IS NULL
    UNION ALL
    SELECT '2fa', NULL, ${column(user, "mustEnrolSince")} WHERE ${column(user, "mustEnrolSince")} IS NOT NULL`;
}

/** For each kind of mandate, whether the user has what it requires. */
type Met = Record<MandateKind, Sql>;

export function meetsSql(
  user: Alias,
  kind: Sql,
  met: Met = { "2fa": isEnrolledSql(user), passkey: passkey.devices.existsSql(user) },
): Sql {
  return sqltag`CASE ${kind} WHEN 'passkey' THEN ${met.passkey} ELSE ${met["2fa"]} END`;
}

export function unmetMandatesSql(user: Alias, now: Date): Sql {
  return sqltag`SELECT * FROM (${mandatesSql(user, now)}) binding WHERE NOT ${meetsSql(user, sqltag`binding.kind`)}`;
}

/** Whether the user is past a deadline for passkeys, with one or without. */
export function passkeyDueSql(user: Alias, now: Date): Sql {
  return sqltag`EXISTS (SELECT 1 FROM (${mandatesSql(user, now)}) binding WHERE ${isDuePasskeySql(now)})`;
}

function isDuePasskeySql(now: Date): Sql {
  return sqltag`kind = 'passkey' AND deadline <= ${now}`;
}

/** One row with the nearest unmet `deadline`, and `passkeyDue`. It reads the mandates once, for the session check. */
export function dutiesSql(user: Alias, now: Date, met: Met): Sql {
  return sqltag`SELECT min(deadline) FILTER (WHERE NOT ${meetsSql(user, sqltag`kind`, met)}) AS deadline,
    coalesce(bool_or(${isDuePasskeySql(now)}), false) AS "passkeyDue" FROM (${mandatesSql(user, now)}) binding`;
}

/** Strictest first. */
export function mandatesOf(ctx: Context, userId: string, which: "all" | "unmet" = "all"): Promise<UsersMandate[]> {
  return ctx.db.$queryRaw`
    SELECT d.*, t.name AS "teamName"
    FROM "User" u CROSS JOIN LATERAL (${which === "all" ? mandatesSql("u", ctx.clock()) : unmetMandatesSql("u", ctx.clock())}) d
    LEFT JOIN "Team" t ON t.id = d."teamId" WHERE u.id = ${userId} ORDER BY d.deadline`;
}

export function mandateKind(text: string | undefined): MandateKind {
  return text === "passkey" ? text : "2fa";
}

export function isGrace(days: number): boolean {
  return Number.isInteger(days) && days >= 0 && days <= LONGEST_GRACE_DAYS;
}

export function findMandate(ctx: Context, teamId: string | null, kind: MandateKind): Promise<Mandate | null> {
  return ctx.db.mandate.findUnique({ where: { id: mandateId(teamId, kind) } });
}

/** Null lifts it. A mandate that is already in force keeps its start, so saving it again gives nobody more time. */
export async function setMandate(
  tx: Transaction,
  teamId: string | null,
  kind: MandateKind,
  graceDays: number | null,
): Promise<void> {
  const id = mandateId(teamId, kind);
  if (graceDays === null) await tx.db.mandate.deleteMany({ where: { id } });
  else
    await tx.db.mandate.upsert({
      where: { id },
      create: { id, teamId, kind, since: tx.clock(), graceDays },
      update: { graceDays },
    });
  await remindSoon(tx);
  await checkAppAccessSoon(tx);
}

/** Sends the first reminders now rather than at the next sweep. */
export function remindSoon(tx: Transaction): Promise<void> {
  return addJob(tx, "send-reminders", "all", "bulk");
}

function mandateId(teamId: string | null, kind: MandateKind): string {
  return `${teamId ?? "site"}:${kind}`;
}
