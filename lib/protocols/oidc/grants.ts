import { lockAccountSql } from "@/lib/accounts/lock";
import type { SessionUse } from "@/lib/accounts/sessions/lifetime";
import type { Session } from "@/lib/accounts/sessions/sessions";
import type { Affiliation, AppRule, Attributes } from "@/lib/apps/access";
import { affiliationSql, decideOnRow, RULE_COLUMNS, teamsOfSql } from "@/lib/apps/access-facts";
import { endsWhatIsHeld, offlineInDateSql } from "@/lib/apps/lasting-access";
import { aboutApp, recordEventSql } from "@/lib/platform/audit/events";
import type { Context } from "@/lib/platform/context";
import { execute, selectRows } from "@/lib/platform/database/direct";
import { template } from "@/lib/platform/database/template";
import { namedWrites } from "@/lib/platform/database/writes";
import type { App, SsoGrant } from "@/lib/platform/generated/client";
import { findSessionById, liveSessionSql } from "@/lib/sign-in/current-session";
import type { PrincipalRow } from "@/lib/sign-in/principal";
import { principalSql } from "@/lib/sign-in/principal";
import { join, type Sql, sqltag } from "@prisma/client/runtime/client";
import type { AdapterPayload } from "oidc-provider";
import { sidOf } from "./logout";

/** A grant's row hangs from its app and its user, and from its session unless the app is offline. Its tokens end with it. */
export async function saveGrant(
  ctx: Context,
  id: string,
  payload: AdapterPayload,
  { app, session }: { app: App; session: Session },
): Promise<void> {
  const [{ user }, sid] = [session, app.backchannelLogoutUri && sidOf(app, session)];
  const lasting = app.offline
    ? sqltag`NULL, ${sid}, ${session.methods}, ${ctx.client.userAgent}, ${ctx.clock()}`
    : sqltag`${session.id}, NULL, '{}', NULL, NULL`;
  // What `asSession` would do in five statements: under the account's lock, and nothing if the session has ended.
  const writes = [
    sqltag`INSERT INTO "SsoGrant" (id, "appId", "userId", payload, "sessionId", sid, methods, "userAgent", "createdAt")
      SELECT ${id}, ${app.id}, ${user.id}, ${JSON.stringify(payload)}, ${lasting} FROM held`,
    ...(sid
      ? [
          sqltag`INSERT INTO "AppSession" (sid, "sessionId", "appId", "userId") SELECT ${sid}, ${session.id}, ${app.id}, ${user.id} FROM held ON CONFLICT DO NOTHING`,
        ]
      : []),
  ];
  await execute(
    ctx,
    sqltag`WITH held AS MATERIALIZED (${lockAccountSql(ctx, user.id, session.id)}), ${join(namedWrites(writes))}
      ${recordEventSql(ctx, user, "app.signed-in", aboutApp(app), sqltag`EXISTS (SELECT 1 FROM held)`)}`,
  );
}

/** The app's server is calling, and its address is not the user's. */
const BY_THE_APP: SessionUse = { address: null };

function grantSql(ctx: Context, id: string, use?: SessionUse): Sql {
  const proved = sqltag`SELECT "userId", methods, "provedAt" FROM live
    UNION ALL SELECT g."userId", g.methods, g."createdAt" WHERE g."sessionId" IS NULL AND ${offlineInDateSql(ctx)}`;
  const ownSession = sqltag`id = (SELECT "sessionId" FROM "SsoGrant" WHERE id = ${id})`;
  return sqltag`WITH ${liveSessionSql(ctx, ownSession, use)}
    SELECT g."sessionId", g.sid, g.payload, ${RULE_COLUMNS}, p.*, ${affiliationSql(sqltag`a.id`, teamsOfSql(ctx, sqltag`g."userId"`))}
    FROM "SsoGrant" g JOIN "App" a ON a.id = g."appId" LEFT JOIN LATERAL (${principalSql(ctx, proved)}) p ON true
    WHERE g.id = ${id}`;
}

const lookingAtGrant = template<"id">((ctx, { id }) => grantSql(ctx, id));
const usingGrant = template<"id">((ctx, { id }) => grantSql(ctx, id, BY_THE_APP));

/** Only while the decision is still yes, and a no ends it. `active` notes the use, which keeps it from idling out. */
export async function findGrant(
  ctx: Context,
  id: string,
  active: boolean,
): Promise<{ payload: AdapterPayload; attributes: Attributes } | undefined> {
  const [row] = await selectRows<
    PrincipalRow & Affiliation & AppRule & Pick<SsoGrant, "sessionId" | "sid" | "payload">
  >(ctx, (active ? usingGrant : lookingAtGrant)(ctx, { id }));
  if (!row) return undefined;
  const decision = decideOnRow(ctx, row, row);
  if (endsWhatIsHeld(decision)) await ctx.db.ssoGrant.deleteMany({ where: { id } });
  if (!decision.ok) return undefined;
  if (active && !row.sessionId) await noteOfflineUse(ctx, id, row.sid);
  return { payload: JSON.parse(row.payload), attributes: decision.attributes };
}

async function noteOfflineUse(ctx: Context, id: string, sid: string | null): Promise<void> {
  await ctx.db.ssoGrant.updateMany({ where: { id }, data: { lastUsedAt: ctx.clock() } });
  // Or the session would idle out, and the app be sent a logout, while it is in use.
  const held = sid && (await ctx.db.appSession.findUnique({ where: { sid } }));
  if (held) await findSessionById(ctx, held.sessionId, BY_THE_APP);
}

/** For what the app itself has revoked or misused. That ends no session, so it is sent no logout. */
export async function deleteGrant(ctx: Context, id: string): Promise<void> {
  await ctx.db.ssoGrant.updateMany({ where: { id, sid: { not: null } }, data: { sid: null } });
  await ctx.db.ssoGrant.deleteMany({ where: { id } });
}
