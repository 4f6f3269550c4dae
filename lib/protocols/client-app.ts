import type { ClaimRule } from "@/lib/apps/claims";
import type { Context } from "@/lib/platform/context";
import { APP_COLUMNS } from "@/lib/platform/database/columns";
import { selectRows } from "@/lib/platform/database/direct";
import type { App } from "@/lib/platform/generated/client";
import { type Sql, sqltag } from "@prisma/client/runtime/client";

/** An app with what its tokens need, read at every request that it makes. */
export interface ClientApp extends App {
  claims: ClaimRule[];
  hasGroups: boolean;
}

export function clientAppSql(where: Sql): Sql {
  return sqltag`SELECT ${APP_COLUMNS}, EXISTS (SELECT 1 FROM "AppGroup" WHERE "appId" = a.id) AS "hasGroups",
      (SELECT coalesce(json_agg(c ORDER BY position), '[]') FROM "AppClaim" c WHERE "appId" = a.id) AS claims
    FROM "App" a WHERE ${where}`;
}

export async function findClientApp(ctx: Context, where: Sql): Promise<ClientApp | undefined> {
  return (await selectRows<ClientApp>(ctx, clientAppSql(where)))[0];
}
