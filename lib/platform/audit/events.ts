import { actorLabel } from "@/lib/platform/actor";
import { execute } from "@/lib/platform/database/direct";
import { insertRowsSql } from "@/lib/platform/database/writes";
import { sqltag, type Sql } from "@prisma/client/runtime/client";
import type { Context, Transaction } from "../context";
import { writeTogether } from "../database/writes";
import type { Under } from "../language/catalogue";

/** Every kind of audit event has its title in the catalogue. The kinds are stored, so they never change. */
export type EventType = Under<"event">;

const TEAM_SUBJECTS = ["team", "member", "override", "service-account", "api-key"] as const;

type TeamEventType = Extract<EventType, `${(typeof TEAM_SUBJECTS)[number]}.${string}`>;

export function isTeamEvent(type: string): boolean {
  return TEAM_SUBJECTS.some((subject) => type.startsWith(`${subject}.`));
}

/** Never a secret: operators and the user can read it. */
export type EventDetail = Record<string, string | number | boolean | null>;

export interface Subject {
  id: string;
  email: string;
}

/** By the id, the log follows an app through changes of name. */
export function aboutApp({ id, name }: { id: string; name: string }): EventDetail {
  return { app: name, appId: id };
}

export function recordEvent(
  tx: Transaction,
  user: Partial<Subject> | null,
  type: EventType,
  detail: EventDetail = {},
): Promise<void> {
  return writeTogether(tx, recordEventSql(tx, user, type, detail));
}

export function recordEventSql(
  tx: Context,
  user: Partial<Subject> | null,
  type: EventType,
  detail: EventDetail,
  onlyIf?: Sql,
): Sql {
  return eventSql(tx, { type, userId: user?.id, email: user?.email, detail }, onlyIf);
}

/** For the team's log, and for the history of the member that it is about. An invited address has no id yet. */
export function recordTeamEvent(
  tx: Transaction,
  team: { id: string; name: string },
  member: Partial<Subject> | null,
  type: TeamEventType,
  detail: EventDetail = {},
): Promise<void> {
  return writeTogether(
    tx,
    eventSql(tx, {
      type,
      teamId: team.id,
      userId: member?.id,
      email: member?.email,
      detail: { team: team.name, ...detail },
    }),
  );
}

/** In one statement, for what can come by the thousand. One with a team goes into its log too. */
export async function recordEvents(
  tx: Transaction,
  events: {
    type: EventType;
    team?: { id: string; name: string } | null;
    userId?: string;
    email?: string;
    detail?: EventDetail;
  }[],
): Promise<void> {
  const [{ address, userAgent }, at, actor] = [tx.client, tx.clock(), actorLabel(tx)];
  const data = events.map(({ type, team, userId, email, detail }) => ({
    ...{ at, type, teamId: team?.id, userId, email, address, userAgent, actor },
    detail: { ...(team && { team: team.name }), ...detail, ...tx.actor?.grounds },
  }));
  if (data.length > 0) await execute(tx, insertRowsSql("AuditEvent", data));
}

function eventSql(
  tx: Context,
  {
    type,
    teamId,
    userId,
    email,
    detail,
  }: { type: EventType; teamId?: string; userId?: string; email?: string; detail: EventDetail },
  onlyIf: Sql = sqltag`true`,
): Sql {
  const { address, userAgent } = tx.client;
  return sqltag`INSERT INTO "AuditEvent" (at, type, "teamId", "userId", email, detail, address, "userAgent", actor)
    SELECT ${tx.clock()}, ${type}, ${teamId}, ${userId}, ${email}, ${JSON.stringify({ ...detail, ...tx.actor?.grounds })}::jsonb,
      ${address}, ${userAgent}, ${actorLabel(tx)} WHERE ${onlyIf}`;
}
