import { before, MINUTE } from "@/lib/platform/clock";
import type { Context } from "@/lib/platform/context";
import { hashToken } from "@/lib/platform/tokens";
import { idleCutoff, type FactorKind, type Session, type Stage } from "@/lib/sessions/sessions";

/** What a session may do now: only pass the challenge, only save its backup codes, or everything. */
export type Standing = "pending" | "must-save-codes" | "full";

export interface CurrentSession extends Session {
  standing: Standing;
  /** Whether the account has a second factor. */
  enrolled: boolean;
}

interface Row {
  id: string;
  userId: string;
  email: string;
  stage: Stage;
  factor: FactorKind | null;
  provedAt: Date;
  enrolled: boolean;
  codesSaved: boolean;
}

/** The one place that says what a token is worth. It is one SQL statement, and its answer is never cached. */
export async function findSession(ctx: Context, token: string): Promise<CurrentSession | undefined> {
  const now = ctx.clock();
  // Noting every request would make each page view a write. The idle limit may fall short by this much.
  const notedRecently = before(now, Math.min(1, ctx.config.SESSION_IDLE_MINUTES / 10) * MINUTE);
  const [row] = await ctx.db.$queryRaw<Row[]>`
    WITH s AS (
      SELECT * FROM "Session"
      WHERE "tokenHash" = ${hashToken(token)} AND "expiresAt" > ${now} AND "lastSeenAt" > ${idleCutoff(ctx)}
    ), seen AS (
      UPDATE "Session" SET "lastSeenAt" = ${now}, address = ${ctx.client.address}
      WHERE id = (SELECT id FROM s) AND "lastSeenAt" < ${notedRecently}
    )
    SELECT s.id, s."userId", u.email, s.stage, s.factor, s."provedAt",
      EXISTS (SELECT 1 FROM "Authenticator" WHERE "userId" = u.id) AS enrolled,
      EXISTS (SELECT 1 FROM "BackupCodeSet" WHERE "userId" = u.id AND state = 'saved') AS "codesSaved"
    FROM s JOIN "User" u ON u.id = s."userId"`;
  if (!row) return undefined;

  const { id, userId, email, factor, provedAt, enrolled } = row;
  return { id, user: { id: userId, email }, factor, provedAt, enrolled, standing: standingOf(row) };
}

function standingOf({ stage, enrolled, codesSaved }: Row): Standing {
  if (stage !== "full") return "pending";
  return enrolled && !codesSaved ? "must-save-codes" : "full";
}

export async function isEnrolled(ctx: Context, userId: string): Promise<boolean> {
  return (await ctx.db.authenticator.count({ where: { userId } })) > 0;
}
