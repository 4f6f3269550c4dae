import { teamsOfSql } from "@/lib/apps/access-facts";
import { totp } from "@/lib/factors/totp/factor";
import type { Context } from "@/lib/platform/context";
import { selectRows } from "@/lib/platform/database/direct";
import type { User } from "@/lib/platform/generated/client";
import { type PrincipalRow, principalSql } from "@/lib/sign-in/principal";
import { sqltag } from "@prisma/client/runtime/client";

const BATCH = 1000;

export type FactorName = "passkey" | "authenticator";

/** An account that works now, as if it had given its password. */
export interface Person extends PrincipalRow, Pick<User, "emailUnconfirmed" | "endsAt" | "mustEnrolSince"> {
  hasAuthenticator: boolean;
  /** All of theirs that are in date. */
  memberOf: string[];
}

/** In the order of their addresses, from the one after `from`. */
export async function* activePeople(ctx: Context, from: string = ""): AsyncGenerator<Person[]> {
  for (let last: string | undefined = from; last !== undefined;) {
    const batch: { email: string }[] = await selectRows(
      ctx,
      sqltag`SELECT email FROM "User" WHERE email > ${last} ORDER BY email LIMIT ${BATCH}`,
    );
    const proved = sqltag`SELECT id AS "userId", '{password}'::text[] AS methods, ${ctx.clock()}::timestamp AS "provedAt",
        "emailUnconfirmed", "endsAt", "mustEnrolSince", ${totp.devices.existsSql("u")} AS "hasAuthenticator",
        ARRAY(${teamsOfSql(ctx, sqltag`u.id`)} ORDER BY 1) AS "memberOf"
      FROM "User" u WHERE email = ANY(${batch.map(({ email }) => email)}::text[])`;
    yield await selectRows<Person>(ctx, sqltag`${principalSql(ctx, proved)} ORDER BY u.email`);
    last = batch[BATCH - 1]?.email;
  }
}

export function factorsOf({
  hasPasskey,
  hasAuthenticator,
}: Pick<Person, "hasPasskey" | "hasAuthenticator">): FactorName[] {
  return [...(hasPasskey ? ["passkey" as const] : []), ...(hasAuthenticator ? ["authenticator" as const] : [])];
}
