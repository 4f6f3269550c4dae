import type { Context } from "@/lib/platform/context";
import { APP_COLUMNS } from "@/lib/platform/database/columns";
import { selectRows } from "@/lib/platform/database/direct";
import type { App } from "@/lib/platform/generated/client";
import { inDateSql } from "@/lib/platform/period";
import type { Principal, PrincipalRow } from "@/lib/sign-in/principal";
import { principalFrom } from "@/lib/sign-in/principal";
import type { Sql } from "@prisma/client/runtime/client";
import { sqltag } from "@prisma/client/runtime/client";
import type { Affiliation, AppRule, Decision, Demand } from "./access";
import { decideAccess } from "./access";

// Fetches what `decideAccess` needs beside the principal. Nothing here decides.

/** The columns of an `AppRule`, from the app `a`. */
export const RULE_COLUMNS = sqltag`a.id, a.limited, a."requiresFactor", a."requiresPasskey"`;

/** The columns of an `Affiliation`, for whoever is in these teams. */
export function affiliationSql(appId: Sql, teamIds: Sql): Sql {
  return sqltag`ARRAY(SELECT "B" FROM "_AppToTeam" WHERE "A" = ${appId} AND "B" IN (${teamIds}) ORDER BY 1) AS "teamIds",
    ARRAY(SELECT DISTINCT name FROM "AppGroup" WHERE "appId" = ${appId} AND "teamId" IN (${teamIds}) ORDER BY 1) AS groups`;
}

export function teamsOfSql(ctx: Context, userId: Sql): Sql {
  return sqltag`SELECT "teamId" FROM "Membership" membership WHERE "userId" = ${userId} AND ${inDateSql("membership", ctx.clock())}`;
}

/** The decision on a row that has left-joined `principalSql`. */
export function decideOnRow(ctx: Context, app: AppRule, row: PrincipalRow & Affiliation): Decision {
  const { userId, teamIds, groups } = row;
  return decideAccess(app, userId ? { ...principalFrom(ctx, row), teamIds, groups } : undefined);
}

/** The decision for someone who has been looked up already. */
export async function accessTo(
  ctx: Context,
  app: AppRule,
  principal: Principal | undefined,
  demand?: Demand,
): Promise<Decision> {
  const [affiliation] = principal
    ? await selectRows<Affiliation>(
        ctx,
        sqltag`SELECT ${affiliationSql(sqltag`${app.id}`, teamsOfSql(ctx, sqltag`${principal.user.id}`))}`,
      )
    : [];
  return decideAccess(app, principal && affiliation && { ...principal, ...affiliation }, demand);
}

/** The apps with a home, or those that take personal tokens, that this user may enter or is a step away from entering. */
export async function appsFor(ctx: Context, principal: Principal, purpose: "tiles" | "tokens"): Promise<App[]> {
  const apps = await selectRows<App & Affiliation>(
    ctx,
    sqltag`SELECT ${APP_COLUMNS}, ${affiliationSql(sqltag`a.id`, teamsOfSql(ctx, sqltag`${principal.user.id}`))}
      FROM "App" a WHERE ${purpose === "tiles" ? sqltag`coalesce("homeUrl", "samlEntityId") IS NOT NULL` : sqltag`"personalTokens"`} ORDER BY name`,
  );
  return apps.filter(({ teamIds, groups, ...app }) => {
    const decision = decideAccess(app, { ...principal, teamIds, groups });
    return decision.ok || decision.code !== "not-in-team";
  });
}
