import type { Affiliation, AppRule, Decision, Demand, KeyPrincipal } from "@/lib/apps/access";
import { decideAccess } from "@/lib/apps/access";
import { affiliationSql, decideOnRow, RULE_COLUMNS, teamsOfSql } from "@/lib/apps/access-facts";
import { liveTokenSql } from "@/lib/apps/personal-tokens";
import type { Context } from "@/lib/platform/context";
import { selectRows, type Statement } from "@/lib/platform/database/direct";
import { template } from "@/lib/platform/database/template";
import type { App } from "@/lib/platform/generated/client";
import { hashToken } from "@/lib/platform/keys/tokens";
import type { Refusal } from "@/lib/platform/outcome";
import { refused } from "@/lib/platform/outcome";
import { liveSessionSql } from "@/lib/sign-in/current-session";
import type { PrincipalRow } from "@/lib/sign-in/principal";
import { principalSql } from "@/lib/sign-in/principal";
import { judgeKey, type KeyFacts, type KeyRefusal, keySql } from "@/lib/teams/service-accounts/authenticate";
import { type Sql, sqltag } from "@prisma/client/runtime/client";

// What a reverse proxy asks about every request of its app. Each answer is one statement, and none is cached.

export type ProxiedApp = AppRule &
  Pick<App, "publicPaths" | "guardsPreflights" | "personalTokens"> & { proxyOrigin: string };

export interface Verdict {
  app: ProxiedApp;
  access: Decision | Refusal<KeyRefusal>;
}

function appSql(appId: string): Sql {
  return sqltag`SELECT ${RULE_COLUMNS}, "proxyOrigin", "publicPaths", "guardsPreflights", "personalTokens"
    FROM "App" a WHERE id = ${appId} AND "proxyOrigin" IS NOT NULL`;
}

const byPass = template<"appId" | "hash" | "address">((ctx, { appId, hash, address }) => {
  const which = sqltag`id = (SELECT "sessionId" FROM "ProxyPass" WHERE "tokenHash" = ${hash} AND "appId" = ${appId})`;
  return personSql(ctx, appId, liveSessionSql(ctx, which, { address }));
});

/** For a browser, by the token in its cookie. Nothing if there is no such app. */
export function checkPass(ctx: Context, appId: string, token: string = ""): Promise<Verdict | undefined> {
  return checkPerson(ctx, byPass(ctx, { appId, hash: hashToken(token), address: ctx.client.address }));
}

export function checkPersonalToken(ctx: Context, appId: string, token: string): Promise<Verdict | undefined> {
  return checkPerson(ctx, personSql(ctx, appId, liveTokenSql(ctx, appId, token)));
}

function personSql(ctx: Context, appId: string, live: Sql): Sql {
  return sqltag`
    WITH ${live}
    SELECT to_json(a) AS app, p.*, ${affiliationSql(sqltag`a.id`, teamsOfSql(ctx, sqltag`p."userId"`))}
    FROM (${appSql(appId)}) a LEFT JOIN (${principalSql(ctx, sqltag`SELECT * FROM live`)}) p ON true`;
}

async function checkPerson(ctx: Context, statement: Statement): Promise<Verdict | undefined> {
  const [row] = await selectRows<PrincipalRow & Affiliation & { app: ProxiedApp }>(ctx, statement);
  return row && { app: row.app, access: decideOnRow(ctx, row.app, row) };
}

/** For a service account. */
export async function checkKey(ctx: Context, appId: string, key: string, demand: Demand): Promise<Verdict | undefined> {
  const [row] = await selectRows<KeyFacts & KeyPrincipal & Affiliation & { app: ProxiedApp }>(
    ctx,
    sqltag`
    SELECT to_json(a) AS app, key.*, ${affiliationSql(sqltag`a.id`, sqltag`key."teamId"`)}
    FROM (${appSql(appId)}) a LEFT JOIN (${keySql(ctx, key)}) key ON true`,
  );
  if (!row) return undefined;
  const judged = row.id ? await judgeKey(ctx, row) : refused("key-unknown");
  return { app: row.app, access: judged.ok ? decideAccess(row.app, row, demand) : judged };
}
