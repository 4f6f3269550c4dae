import type { SessionUse, Stage } from "@/lib/accounts/sessions/lifetime";
import { inUsualTimeSql, noteUseSql, stillLiveSql } from "@/lib/accounts/sessions/lifetime";
import type { Session } from "@/lib/accounts/sessions/sessions";
import type { Context } from "@/lib/platform/context";
import { selectRows, type Statement } from "@/lib/platform/database/direct";
import { template } from "@/lib/platform/database/template";
import { hashToken } from "@/lib/platform/keys/tokens";
import { recoveryHolds } from "@/lib/recovery/status";
import type { OwnTeam } from "@/lib/teams/roles";
import { ownTeamsSql } from "@/lib/teams/roles";
import type { Sql } from "@prisma/client/runtime/client";
import { sqltag } from "@prisma/client/runtime/client";
import type { Principal, PrincipalRow } from "./principal";
import { principalFrom, principalSql } from "./principal";

export interface CurrentSession extends Session, Principal {
  teams: OwnTeam[];
  /** Whether its user chose to stay signed in. */
  stays: boolean;
  /** False where it would have ended by now but for that. */
  inUsualTime: boolean;
}

interface SessionRow extends PrincipalRow, Pick<CurrentSession, "stays" | "inUsualTime"> {
  id: string;
  stage: Stage;
  teams: OwnTeam[];
}

const byToken = template<"hash" | "address">((ctx, { hash, address }) =>
  sessionSql(ctx, sqltag`"tokenHash" = ${hash}`, { address }),
);

export function findSession(ctx: Context, token: string): Promise<CurrentSession | undefined> {
  return lookUp(ctx, byToken(ctx, { hash: hashToken(token), address: ctx.client.address }));
}

/** For what rests on a session without holding its token. */
export function findSessionById(ctx: Context, id: string, use?: SessionUse): Promise<CurrentSession | undefined> {
  return lookUp(ctx, sessionSql(ctx, sqltag`id = ${id}`, use));
}

function sessionSql(ctx: Context, which: Sql, use?: SessionUse): Sql {
  return sqltag`WITH ${liveSessionSql(ctx, which, use)} ${principalSql(ctx, sqltag`SELECT *, ${ownTeamsSql(ctx, sqltag`live."userId"`)} AS teams FROM live`)}`;
}

/** One SQL statement, but during a recovery. */
async function lookUp(ctx: Context, statement: Statement): Promise<CurrentSession | undefined> {
  const [row] = await selectRows<SessionRow>(ctx, statement);
  const session = row && sessionFrom(ctx, row);
  return session?.standing !== "recovering" || (await recoveryHolds(ctx, session.user.id)) ? session : undefined;
}

/** Goes after WITH, and gives the session as `live` unless it has run out. */
export function liveSessionSql(ctx: Context, which: Sql, use?: SessionUse): Sql {
  return sqltag`
    live AS (SELECT id, stage, "userId", methods, "provedAt", "staysUntil" IS NOT NULL AS stays, ${inUsualTimeSql(ctx)} AS "inUsualTime"
      FROM "Session" WHERE ${which} AND ${stillLiveSql(ctx)}),
    noted AS (${noteUseSql(ctx, sqltag`SELECT id FROM live`, use)})`;
}

function sessionFrom(ctx: Context, { id, stage, teams, stays, inUsualTime, ...row }: SessionRow): CurrentSession {
  const session = { ...principalFrom(ctx, row), id, teams, stays, inUsualTime };
  if (stage === "full") return session;
  return { ...session, standing: row.methods.includes("recovery") ? "recovering" : "pending" };
}
