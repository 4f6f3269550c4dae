import { isEnrolledSql } from "@/lib/factors/enrolled";
import { passkey } from "@/lib/factors/passkeys/factor";
import type { Context, Transaction } from "@/lib/platform/context";
import { addJob } from "@/lib/platform/database/jobs";
import type { Mandate } from "@/lib/platform/generated/client";
import type { Sql } from "@prisma/client/runtime/client";
import { sqltag } from "@prisma/client/runtime/client";

export type MandateKind = "2fa" | "passkey";

export const USUAL_GRACE_DAYS = 14;
export const LONGEST_GRACE_DAYS = 365;

export interface UsersMandate {
  kind: MandateKind;
  /** Null for the site's. */
  teamId: string | null;
  teamName: string | null;
  deadline: Date;
}

/** Every mandate over the user `u`, with the deadline that it sets them. */
const mandatesSql = sqltag`
  SELECT m.kind, m."teamId", greatest(m.since, ms."graceFrom") + m."graceDays" * interval '1 day' AS deadline
  FROM "Membership" ms JOIN "Mandate" m USING ("teamId") WHERE ms."userId" = u.id
  UNION ALL
  SELECT m.kind, NULL, greatest(m.since, u."createdAt") + m."graceDays" * interval '1 day'
  FROM "Mandate" m WHERE m."teamId" IS NULL`;

/** Whether the user `u` has what the mandate `m` requires. */
export const meetsSql = sqltag`CASE m.kind WHEN 'passkey' THEN ${passkey.devices.existsSql} ELSE ${isEnrolledSql} END`;

export const unmetMandatesSql = sqltag`SELECT * FROM (${mandatesSql}) m WHERE NOT ${meetsSql}`;

/** Whether the user `u` is past a deadline for passkeys, with one or without. */
export function passkeyDueSql(now: Date): Sql {
  return sqltag`EXISTS (SELECT 1 FROM (${mandatesSql}) m WHERE m.kind = 'passkey' AND m.deadline <= ${now})`;
}

/** Strictest first. */
export function mandatesOf(ctx: Context, userId: string, which: "all" | "unmet" = "all"): Promise<UsersMandate[]> {
  return ctx.db.$queryRaw`
    SELECT d.*, t.name AS "teamName"
    FROM "User" u CROSS JOIN LATERAL (${which === "all" ? mandatesSql : unmetMandatesSql}) d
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
}

/** Sends the first reminders now rather than at the next sweep. */
export function remindSoon(tx: Transaction): Promise<void> {
  return addJob(tx, "send-reminders", "all", "bulk");
}

function mandateId(teamId: string | null, kind: MandateKind): string {
  return `${teamId ?? "site"}:${kind}`;
}
