import type { Context } from "@/lib/platform/context";
import { type Alias, column } from "@/lib/platform/database/alias";
import { type Sql, sqltag } from "@prisma/client/runtime/client";

// A disabled account keeps its data and its roles, and counts for nothing: it is not counted, reminded, invited or
// relied on as an owner, an admin or an operator. Every such query uses one of these two.

export const ENABLED = { disabledAt: null } as const;

export function isEnabledSql(user: Alias): Sql {
  return sqltag`${column(user, "disabledAt")} IS NULL`;
}

export async function operatorAddresses(ctx: Context): Promise<string[]> {
  return (await ctx.db.user.findMany({ where: { operator: true, ...ENABLED } })).map(({ email }) => email);
}
